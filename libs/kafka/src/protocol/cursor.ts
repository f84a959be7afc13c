/** Reads the numbers and runs of bytes that Kafka's records and Avro's values are both made of. */
export class Cursor {
  private at = 0;

  constructor(private readonly buffer: Buffer) {}

  get left(): number {
    return this.buffer.length - this.at;
  }

  /** Zigzag: odd numbers stand for the negative ones. */
  varint(): number {
    const isNegative = ((this.buffer[this.at] ?? 0) & 1) === 1;
    let size = 0;
    for (let scale = 0.5, more = true; more; scale *= 128) {
      const byte = this.buffer[this.at++];
      if (byte === undefined || scale > 2 ** 62) throw new Error('a record is cut off');
      size += (byte & (scale < 1 ? 0x7e : 0x7f)) * scale;
      more = byte >= 0x80;
    }
    return isNegative ? -size - 1 : size;
  }

  bytes(): Buffer | null {
    const length = this.varint();
    return length < 0 ? null : this.take(length);
  }

  take(length: number): Buffer {
    this.skip(length);
    return this.buffer.subarray(this.at - length, this.at);
  }

  skip(length: number): void {
    if (!(length >= 0 && length <= this.left)) throw new Error('a record is cut off');
    this.at += length;
  }
}
