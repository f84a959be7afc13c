import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { streamEvents } from '..';

async function read(bytes: Buffer, chunk = 64) {
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunk) }, (_, index) =>
    bytes.subarray(index * chunk, (index + 1) * chunk),
  );
  const found = [];
  for await (const texts of streamEvents(Readable.from(chunks), { note: () => undefined })) {
    found.push(
      ...texts.map(({ place, payload }) => [place, JSON.parse(new TextDecoder().decode(payload))]),
    );
  }
  return found;
}

describe('streaming a log', () => {
  const TEXT = '{"a":"Zoë"}\n\n{"b":2}\n';
  const EXPECTED = [
    ['line 1', { a: 'Zoë' }],
    ['line 3', { b: 2 }],
  ];

  it('gives the same lines wherever the chunks end', () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom('\n', '\r\n', '\r'),
        fc.integer({ min: 3, max: 30 }),
        async (end, chunk) => {
          expect(await read(Buffer.from(TEXT.replaceAll('\n', end)), chunk)).toEqual(EXPECTED);
        },
      ),
    ));

  it.each([
    ['gzip', gzipSync(TEXT)],
    ['UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
    ['a legacy code page', Buffer.from(TEXT, 'latin1')],
  ])('reads %s', async (_, bytes) => {
    expect(await read(bytes)).toEqual(EXPECTED);
  });
});
