import { isUtf8 } from 'node:buffer';
import { pipeline, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { createGunzip } from 'node:zlib';
import { encodingOf, type EventText, splitEvents } from '@shiftloop/plant';
import iconv from 'iconv-lite';
import { type Decoding, decodeFile, encodingFor, isGzip, withoutEndMark } from './decode-file';

/**
 * The events of a log as UTF-8, some at a time. NDJSON is never held in memory as a whole, so it can
 * be of any length; a JSON array is.
 */
export async function* streamEvents(
  input: Readable,
  decoding: Decoding,
): AsyncGenerator<EventText[]> {
  let [head, stream] = await peek(input);
  const through = (transform: NodeJS.ReadWriteStream): Readable =>
    pipeline(stream, transform, () => undefined) as unknown as Readable;
  if (isGzip(head)) [head, stream] = await peek(through(createGunzip()));
  const declared = decoding.encoding === undefined ? encodingOf(head) : encodingFor(head, decoding);
  if (declared !== 'utf-8') [head, stream] = await peek(through(iconv.decodeStream(declared)));

  if (/^\s*(\[|\{[ \t]*[\r\n])/.test(head.toString().replace(/^\uFEFF/, ''))) {
    yield splitEvents(
      Buffer.from(decodeFile(await buffer(stream), { ...decoding, encoding: undefined })),
    );
    return;
  }
  let legacy: string | undefined;
  let number = 0;
  for await (const lines of linesOf(stream)) {
    yield lines.flatMap((line) => {
      number++;
      if (/^(\xEF\xBB\xBF)?\s*$/.test(withoutEndMark(line))) return [];
      let payload = Buffer.from(line, 'latin1');
      if (!isUtf8(payload)) legacy ??= encodingFor(payload, decoding);
      if (legacy && legacy !== 'utf-8' && !isUtf8(payload))
        payload = Buffer.from(iconv.decode(payload, legacy));
      return [{ payload, place: `line ${number}` }];
    });
  }
}

/** A stream's first bytes, and the stream with them still in it. */
async function peek(input: Readable): Promise<[Buffer, Readable]> {
  const chunks = input[Symbol.asyncIterator]() as AsyncIterator<Buffer | string>;
  const first = await chunks.next();
  const head = first.done ? Buffer.alloc(0) : Buffer.from(first.value);
  async function* all(): AsyncGenerator<Buffer> {
    yield head;
    for (let next = await chunks.next(); !next.done; next = await chunks.next())
      yield Buffer.from(next.value);
  }
  return [head, Readable.from(all())];
}

/** As Latin-1, which keeps every byte. */
async function* linesOf(stream: Readable): AsyncGenerator<string[]> {
  let rest = '';
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    // A final CR may be the first half of a CRLF.
    const lines = chunk.toString('latin1').split(/\r\n|\n|\r(?!$)/);
    if (rest.endsWith('\r') && !(chunk[0] === 0x0a)) lines.unshift('');
    lines[0] = rest.replace(/\r$/, '') + lines[0];
    rest = lines.pop()!;
    yield lines;
  }
  yield [rest];
}
