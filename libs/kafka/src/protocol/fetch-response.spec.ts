import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { compressFrameSync } from 'lz4-napi';
import { compress } from 'snappyjs';
import { decompress, LARGEST_BATCH } from './decompress';
import { committedMessages } from './fetch-response';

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
  return Buffer.concat([header, records]);
}
const read = (bytes: Buffer, left = Infinity) => committedMessages(bytes, [], { left });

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

it('stops unpacking once the response is large, but always gives one batch', () => {
  expect(read(Buffer.concat([batch(0, [0]), batch(1, [0])]), 1)).toHaveLength(1);
});

it('no codec unpacks beyond the limit', () => {
  const large = Buffer.alloc(LARGEST_BATCH + 2 ** 20);
  // Blocks that each repeat one byte 128 KiB times.
  const zstd = Buffer.from(`28b52ffd0038${'02001000'.repeat(600)}03001000`, 'hex');
  [gzipSync(large), compress(large), compressFrameSync(large), zstd].forEach((packed, index) =>
    expect(() => decompress(index + 1, packed)).toThrow('limit of 64 MiB'),
  );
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
