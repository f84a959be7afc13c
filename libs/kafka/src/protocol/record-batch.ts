import { decompress } from './decompress';

// The format is that of "Message Format" in Apache Kafka's documentation, with magic 2.

const MOST_RECORDS = 500_000;
const HEADER_BYTES = 61;
/** The base offset and the length itself are not part of a batch's length. */
const UNCOUNTED_BYTES = 12;

export interface Message {
  offset: string;
  timestamp: number;
  key: Buffer | null;
  value: Buffer | null;
  headers: [string, string][];
  /** kafkajs moves past such a message without handing it on. */
  isControlRecord?: boolean;
  /** Why a whole batch, which is then the value, could not be read. */
  fault?: string;
}

export class RecordBatch {
  constructor(readonly bytes: Buffer) {}

  /** A fetch may end in part of a batch, which comes whole in the next. */
  static *allIn(bytes: Buffer): Generator<RecordBatch> {
    for (let at = 0; at + HEADER_BYTES <= bytes.length;) {
      const end = at + UNCOUNTED_BYTES + bytes.readUInt32BE(at + 8);
      if (end > bytes.length) return;
      yield new RecordBatch(bytes.subarray(at, end));
      at = end;
    }
  }

  get isLegacy(): boolean {
    return this.bytes.readInt8(16) < 2;
  }

  get lastOffset(): number {
    return this.int64(0) + this.bytes.readInt32BE(23);
  }

  get producerId(): string {
    return this.bytes.readBigInt64BE(43).toString();
  }

  get isTransactional(): boolean {
    return (this.attributes & 0x10) !== 0;
  }

  /** It holds only the marker that commits or aborts its producer's transaction. */
  get isControl(): boolean {
    return (this.attributes & 0x20) !== 0;
  }

  /** Stands for the batch's last offset, so that a consumer gets past a batch that gives no records. */
  get placeholder(): Message {
    const [offset, timestamp] = [String(this.lastOffset), this.int64(35)];
    return { offset, timestamp, key: null, value: null, headers: [], isControlRecord: true };
  }

  /** A batch that cannot be read gives one message that says so, or it would stop its partition for good. */
  read(): { messages: Message[]; size: number } {
    try {
      const count = this.bytes.readUInt32BE(57);
      if (count > MOST_RECORDS)
        throw new Error(`it holds more than the limit of ${MOST_RECORDS} records`);
      const records =
        count > 0
          ? decompress(this.attributes & 7, this.bytes.subarray(HEADER_BYTES))
          : Buffer.alloc(0);
      const cursor = new Cursor(records);
      return {
        messages: Array.from({ length: count }, () => this.record(cursor)),
        size: records.length,
      };
    } catch (error) {
      const fault = `the batch of offsets ${this.int64(0)} to ${this.lastOffset} cannot be read: ${(error as Error).message}`;
      const message = { ...this.placeholder, isControlRecord: false, value: this.bytes, fault };
      return { messages: [message], size: this.bytes.length };
    }
  }

  private record(cursor: Cursor): Message {
    cursor.varint();
    cursor.take(1);
    const created = this.int64(27) + cursor.varint();
    const offset = String(this.int64(0) + cursor.varint());
    const [key, value] = [cursor.bytes(), cursor.bytes()];
    const headers: Message['headers'] = [];
    for (let count = cursor.varint(); count > 0; count--) {
      const [name, content] = [cursor.bytes(), cursor.bytes()];
      if (name && content?.length) headers.push([name.toString(), content.toString()]);
    }
    const isStampedByBroker = (this.attributes & 0x08) !== 0;
    return { offset, timestamp: isStampedByBroker ? this.int64(35) : created, key, value, headers };
  }

  private get attributes(): number {
    return this.bytes.readInt16BE(21);
  }

  private int64(at: number): number {
    return this.bytes.readInt32BE(at) * 2 ** 32 + this.bytes.readUInt32BE(at + 4);
  }
}

class Cursor {
  private at = 0;

  constructor(private readonly buffer: Buffer) {}

  /** Zigzag: odd numbers stand for the negative ones. */
  varint(): number {
    let value = 0;
    for (let scale = 1, more = true; more; scale *= 128) {
      const byte = this.buffer[this.at++];
      if (byte === undefined || scale > 2 ** 63) throw new Error('a record is cut off');
      value += (byte & 0x7f) * scale;
      more = byte >= 0x80;
    }
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }

  bytes(): Buffer | null {
    const length = this.varint();
    return length < 0 ? null : this.take(length);
  }

  take(length: number): Buffer {
    if (this.at + length > this.buffer.length) throw new Error('a record is cut off');
    return this.buffer.subarray(this.at, (this.at += length));
  }
}
