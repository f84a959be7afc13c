import { gunzipSync } from 'node:zlib';
import { Decoder } from '@toondepauw/node-zstd';
import { decompressFrameSync } from 'lz4-napi';
import { uncompress } from 'snappyjs';

/** A broker takes batches of 1 MB by default, and events shrink to about a twentieth. */
export const LARGEST_BATCH = 64 * 2 ** 20;

const XERIAL_MAGIC = Buffer.from('82534e4150505900', 'hex');
const XERIAL_HEADER = 16;

// From RFC 8878, section 3.1.1.
const ZSTD_MAGIC = 0xfd2f_b528;
const ZSTD_BLOCKS = ['plain', 'one byte repeated', 'packed'] as const;
const LARGEST_ZSTD_BLOCK = 128 * 1024;
/** Writers end blocks early, so a batch within the limit can count as several times that. */
const ZSTD_OVERCOUNT = 4;
const zstd = new Decoder();

/** By the codec bits of a batch's attributes. None gives more than `LARGEST_BATCH`. */
const CODECS: ((bytes: Buffer) => Buffer)[] = [(bytes) => bytes, gunzip, unsnappy, unlz4, unzstd];

export function decompress(codec: number, bytes: Buffer): Buffer {
  const unpack = CODECS[codec];
  if (!unpack) throw new Error(`its compression, number ${codec}, is unknown`);
  return unpack(bytes);
}

function checkSize(size: number): void {
  if (size > LARGEST_BATCH)
    throw new Error(`it unpacks to more than the limit of ${LARGEST_BATCH / 2 ** 20} MiB`);
}

function gunzip(bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: LARGEST_BATCH });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') checkSize(Infinity);
    throw error;
  }
}

/** Java cuts its input into blocks, and librdkafka sends one bare block. */
function unsnappy(bytes: Buffer): Buffer {
  const isFramed = bytes.subarray(0, XERIAL_MAGIC.length).equals(XERIAL_MAGIC);
  const blocks = isFramed ? [] : [bytes];
  for (let at = XERIAL_HEADER; isFramed && at < bytes.length; at += 4 + blocks.at(-1)!.length)
    blocks.push(bytes.subarray(at + 4, at + 4 + bytes.readUInt32BE(at)));
  let size = 0;
  return Buffer.concat(
    blocks.map((block) => {
      // A block begins with its unpacked length, seven bits to a byte.
      for (let at = 0; at < 5 && (at === 0 || block[at - 1]! >= 0x80); at++)
        size += ((block[at] ?? 0) & 0x7f) * 128 ** at;
      checkSize(size);
      return uncompress(block);
    }),
  );
}

/** The library has no limit, so the frame's blocks are counted at their largest first. */
function unlz4(bytes: Buffer): Buffer {
  const flags = bytes.readUInt8(4);
  const largestBlock = 4 ** (((bytes.readUInt8(5) >> 4) & 7) + 4);
  let [at, size] = [7 + (flags & 0x08 ? 8 : 0) + (flags & 0x01 ? 4 : 0), 0];
  for (let head = bytes.readUInt32LE(at); head !== 0; head = bytes.readUInt32LE(at)) {
    const length = head & 0x7fff_ffff;
    checkSize((size += Math.min(largestBlock, 255 * length)));
    at += 4 + length + (flags & 0x10 ? 4 : 0);
  }
  return decompressFrameSync(bytes.subarray(0, at + 4 + (flags & 0x04 ? 4 : 0)));
}

/** The library has no limit, and Java's frames do not state their size, so the blocks are counted first. */
function unzstd(bytes: Buffer): Buffer {
  let [at, atMost] = [0, 0];
  while (at < bytes.length) {
    if (bytes.readUInt32LE(at) !== ZSTD_MAGIC) throw new Error('it is not zstd');
    const descriptor = bytes.readUInt8(at + 4);
    const sizeBytes = [0, 2, 4, 8][descriptor >> 6]!;
    const dictionaryBytes = [0, 1, 2, 4][descriptor & 3]!;
    // One more byte is the window's size, or else a small content's.
    at += 5 + sizeBytes + dictionaryBytes + (descriptor & 0x20 && sizeBytes > 0 ? 0 : 1);
    for (let isLast = false; !isLast;) {
      const head = bytes.readUIntLE(at, 3);
      const [kind, length] = [ZSTD_BLOCKS[(head >> 1) & 3], head >> 3];
      checkSize((atMost += kind === 'packed' ? LARGEST_ZSTD_BLOCK : length) / ZSTD_OVERCOUNT);
      at += 3 + (kind === 'one byte repeated' ? 1 : length);
      isLast = (head & 1) === 1;
    }
    at += descriptor & 0x04 ? 4 : 0;
  }
  const unpacked = zstd.decodeSync(bytes);
  checkSize(unpacked.length);
  return unpacked;
}
