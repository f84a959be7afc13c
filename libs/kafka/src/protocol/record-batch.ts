import { crc32c } from '@node-rs/crc32';
import { Cursor } from './cursor';
import { decompress } from './decompress';

// The format is that of "Message Format" in Apache Kafka's documentation, with magic 2.

const MOST_RECORDS = 500_000;
const HEADER_BYTES = 61;
/** The base offset and the length itself are not part of a batch's length. */
const UNCOUNTED_BYTES = 12;
const CHECKSUM_AT = 17;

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
  /** `nextOffset` is where the following batch begins, or the partition ends. */
  constructor(
    readonly bytes: Buffer,
    private readonly nextOffset: number,
  ) {}

  /** A fetch may end in part of a batch, which comes whole in the next. */
  static *allIn(bytes: Buffer, endOffset: number): Generator<RecordBatch> {
    for (let at = 0; at + HEADER_BYTES <= bytes.length;) {
      const end = at + UNCOUNTED_BYTES + bytes.readUInt32BE(at + 8);
      if (end > bytes.length) return;
      const nextOffset = end + 8 <= bytes.length ? Number(bytes.readBigInt64BE(end)) : endOffset;
      yield new RecordBatch(bytes.subarray(at, end), nextOffset);
      at = end;
    }
  }

  get isLegacy(): boolean {
    return this.bytes.readInt8(16) < 2;
  }

  /** Undefined if its checksum holds. Otherwise a mark that is the same for the same damage. */
  get damage(): string | undefined {
    const [stated, found] = [
      this.bytes.readUInt32BE(CHECKSUM_AT),
      crc32c(this.bytes.subarray(CHECKSUM_AT + 4)),
    ];
    return stated === found ? undefined : `${stated} ${found}`;
  }

  /** A damaged header must not make a consumer skip the batches after it. */
  get lastOffset(): number {
    return Math.min(this.int64(0) + this.bytes.readUInt32BE(23), this.nextOffset - 1);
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

  /** The one message that stands for a batch that cannot be read, which would otherwise stop its partition for good. */
  faulty(cause: string): Message {
    const fault = `the batch of offsets ${this.int64(0)} to ${this.lastOffset} cannot be read: ${cause}`;
    return { ...this.placeholder, isControlRecord: false, value: this.bytes, fault };
  }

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
      return { messages: [this.faulty((error as Error).message)], size: this.bytes.length };
    }
  }

  private record(cursor: Cursor): Message {
    cursor.varint();
    cursor.skip(1);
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
