import { gzipSync } from 'node:zlib';
import { crc32c } from '@node-rs/crc32';
import { Encoder } from '@toondepauw/node-zstd';
import fc from 'fast-check';
import { compressFrameSync } from 'lz4-napi';
import { compress } from 'snappyjs';
import { decompress, LARGEST_BATCH } from './decompress';
import { Budget, committedMessages } from './fetch-response';
import { RecordBatch } from './record-batch';

function varint(value: number) {
  const bytes = [];
  for (let rest = value * 2; bytes.length === 0 || rest > 0; rest = Math.floor(rest / 128))
    bytes.push((rest % 128) + (rest >= 128 ? 128 : 0));
  return bytes;
}

/** Records without key or headers, whose value is "x". */
function batch(
  base: number,
  deltas: number[],
  { last = deltas.at(-1) ?? 0, codec = 0, body = undefined as Buffer | undefined } = {},
) {
  const records =
    body ??
    Buffer.from(
      deltas.flatMap((delta) => {
        const record = [0, 0, ...varint(delta), 1, 2, 0x78, 0];
        return [...varint(record.length), ...record];
      }),
    );
  const header = Buffer.alloc(61);
  header.writeBigInt64BE(BigInt(base));
  header.writeInt32BE(49 + records.length, 8);
  header.writeInt8(2, 16);
  header.writeInt16BE(codec, 21);
  header.writeInt32BE(last, 23);
  header.writeInt32BE(deltas.length, 57);
  header.writeUInt32BE(crc32c(Buffer.concat([header.subarray(21), records])), 17);
  return Buffer.concat([header, records]);
}
const read = (bytes: Buffer, budget = new Budget(Infinity, Infinity)) =>
  committedMessages(RecordBatch.allIn(bytes, Infinity), [], budget);

it('reads a batch of 300,000 records', () => {
  expect(read(batch(2 ** 40, [...Array(300_000).keys()])).at(-1)).toMatchObject({
    offset: `${2 ** 40 + 299_999}`,
    value: Buffer.from('x'),
  });
});

it('gets past what compaction has removed, and leaves a cut batch to the next fetch', () => {
  const bytes = Buffer.concat([
    batch(0, [0], { last: 4 }),
    batch(5, [], { last: 2 }),
    batch(8, [0, 1]).subarray(0, -3),
  ]);
  expect(read(bytes).map(({ offset, isControlRecord }) => [offset, isControlRecord])).toEqual([
    ['0', undefined],
    ['4', true],
    ['7', true],
  ]);
});

it('stops once the response is large or has taken long, but always gives one batch', () => {
  const bytes = Buffer.concat([batch(0, [0]), batch(1, [0])]);
  const budgets = [new Budget(1, Infinity), new Budget(Infinity, 0), new Budget(99, Infinity)];
  expect(budgets.map((budget) => read(bytes, budget).length)).toEqual([1, 1, 2]);
});

it('fetches a batch with any bit flipped again, and then gives one fault and all its neighbours', () => {
  const [before, own, after] = [batch(0, [0]), batch(1, [0, 1]), batch(3, [0])];
  for (let bit = 17 * 8; bit < own.length * 8; bit++) {
    const damaged = Buffer.from(own);
    damaged[bit >> 3]! ^= 1 << (bit & 7);
    const bytes = Buffer.concat([before, damaged, after]);
    expect(read(bytes)).toMatchObject([{ offset: '0' }]);
    expect(read(bytes)).toMatchObject([
      { offset: '0' },
      { offset: expect.stringMatching(/^[12]$/), fault: expect.stringContaining('checksum') },
      { offset: '3', value: Buffer.from('x') },
    ]);
  }
});

it('unpacks zstd of any size and content, in one frame or several', () => {
  const part = fc
    .tuple(fc.uint8Array({ maxLength: 300 }), fc.constantFrom(1, 3, 2000))
    .map(([bytes, times]) => Buffer.concat(Array(times).fill(bytes)));
  fc.assert(
    fc.property(fc.array(part, { minLength: 1, maxLength: 3 }), (parts) => {
      const frames = Buffer.concat(parts.map((one) => new Encoder(3).encodeSync(one)));
      expect(decompress(4, frames).equals(Buffer.concat(parts))).toBe(true);
    }),
  );
});

it('no codec unpacks beyond the limit', () => {
  const large = Buffer.alloc(LARGEST_BATCH + 2 ** 20);
  // Blocks that each repeat one byte 128 KiB times.
  const zstd = Buffer.from(`28b52ffd0038${'02001000'.repeat(600)}03001000`, 'hex');
  [gzipSync(large), compress(large), compressFrameSync(large), zstd].forEach((packed, index) =>
    expect(() => decompress(index + 1, packed)).toThrow('limit of 64 MiB'),
  );
  const terabyte = Buffer.from(`28b52ffd0038${'02001000'.repeat(2 ** 23)}03001000`, 'hex');
  expect(() => decompress(4, terabyte)).toThrow('limit of 64 MiB');
});

it('any bytes in a batch give records or one fault, and end at its last offset', () => {
  fc.assert(
    fc.property(
      fc.uint8Array({ maxLength: 60 }),
      fc.nat(7),
      fc.constantFrom('', '28b52ffd', '04224d18', '82534e4150505900', '1f8b08'),
      (noise, codec, magic) => {
        const body = Buffer.concat([Buffer.from(magic, 'hex'), noise]);
        expect(read(batch(10, [0, 1], { codec, body })).at(-1)!.offset).toBe('11');
      },
    ),
    { numRuns: 3000 },
  );
});
