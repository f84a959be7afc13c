// Arrays as parameters, in the binary form of Postgres's array_recv. pg sends a Buffer as it is, and
// would escape each element of a list by itself, for Postgres to read again letter by letter.

const TYPE_IDS = { bigint: 20, text: 25, timestamptz: 1184 };
const HEADER_BYTES = 20;
/** Each element follows its length. */
const LENGTH_BYTES = 4;
const POSTGRES_EPOCH = Date.UTC(2000, 0, 1);

/** For `$1::text[]`. */
export function textArray(values: string[]): Buffer {
  // All are encoded in one call, with gaps for the header and the lengths.
  const text = ' '.repeat(HEADER_BYTES + LENGTH_BYTES) + values.join(' '.repeat(LENGTH_BYTES));
  const bytes = Buffer.from(text);
  const isAscii = bytes.length === text.length;
  let at = writeHeader(bytes, TYPE_IDS.text, values.length);
  for (const value of values) {
    const length = isAscii ? value.length : Buffer.byteLength(value);
    at = bytes.writeInt32BE(length, at) + length;
  }
  return bytes.subarray(0, at);
}

/** For `$1::bigint[]`. */
export function bigintArray(values: number[]): Buffer {
  return int64Array(TYPE_IDS.bigint, values);
}

/** For `$1::timestamptz[]`, from milliseconds since 1970. */
export function timeArray(times: number[]): Buffer {
  const microseconds = times.map((time) => (time - POSTGRES_EPOCH) * 1000);
  return int64Array(TYPE_IDS.timestamptz, microseconds);
}

function int64Array(type: number, values: number[]): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES + values.length * (LENGTH_BYTES + 8));
  let at = writeHeader(bytes, type, values.length);
  for (const value of values) {
    at = bytes.writeInt32BE(8, at);
    at = bytes.writeInt32BE(Math.floor(value / 2 ** 32), at);
    at = bytes.writeUInt32BE(value >>> 0, at);
  }
  return bytes;
}

function writeHeader(bytes: Buffer, type: number, count: number): number {
  const [dimensions, hasNulls, firstIndex] = [1, 0, 1];
  return [dimensions, hasNulls, type, count, firstIndex].reduce(
    (at, word) => bytes.writeInt32BE(word, at),
    0,
  );
}
