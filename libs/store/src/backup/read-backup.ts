import { createHash } from 'node:crypto';
import { FORMAT, type Header, type Heading, type Row, type Seal } from './backup-format';

const NEWLINE = 0x0a;
const BATCH_BYTES = 1_000_000;

export class DamagedBackup extends Error {
  constructor(symptom: string) {
    super(`the backup is damaged or cut off (${symptom}), and nothing was restored`);
  }
}

export type Part = { header: Header } | { heading: Heading } | { rows: Row[] };

/** The parts of an unpacked backup. It is known to be whole only when this has ended without an error. */
export async function* readBackup(bytes: AsyncIterable<Buffer>): AsyncGenerator<Part> {
  const hash = createHash('sha256');
  let [isFirst, isSealed] = [true, false];
  let batch = { rows: [] as Row[], bytes: 0 };
  for await (const lines of linesOf(bytes))
    for (const line of lines) {
      if (isSealed) throw new DamagedBackup('it goes on after its end');
      const content = jsonOf(line);
      const isRow = Array.isArray(content);
      if (batch.bytes > (isRow ? BATCH_BYTES : 0)) {
        yield { rows: batch.rows };
        batch = { rows: [], bytes: 0 };
      }
      if (isFirst) yield { header: headerOf(content) };
      else if (isRow) {
        batch.rows.push(content as Row);
        batch.bytes += line.length;
      } else if (isHeading(content)) yield { heading: content };
      else if ((content as Seal).sha256 === hash.copy().digest('hex')) isSealed = true;
      else throw new DamagedBackup('its checksum is wrong');
      isFirst = false;
      hash.update(line);
    }
  if (!isSealed) throw new DamagedBackup('its end is missing');
}

function headerOf(content: Partial<Header>): Header {
  if (Number(content.shiftloopBackup) > FORMAT) throw fromLaterRelease(content as Header);
  if (content.shiftloopBackup !== FORMAT || !Array.isArray(content.migrations))
    throw new DamagedBackup('it has no header');
  return content as Header;
}

export function fromLaterRelease({ release }: Header): Error {
  return new Error(`a later release (${release}) wrote this backup: upgrade this Shiftloop`);
}

function isHeading(content: Partial<Heading>): content is Heading {
  return typeof content.table === 'string' && Array.isArray(content.columns) && !!content.sequences;
}

function jsonOf(line: Buffer): object {
  try {
    return Object(JSON.parse(line.toString())) as object;
  } catch {
    throw new DamagedBackup('a line is not JSON');
  }
}

/** With their line ends. */
async function* linesOf(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer[]> {
  const unfinished: Buffer[] = [];
  try {
    for await (const chunk of bytes) {
      const lines: Buffer[] = [];
      let start = 0;
      for (let end; (end = chunk.indexOf(NEWLINE, start) + 1) > 0; start = end)
        lines.push(Buffer.concat([...unfinished.splice(0), chunk.subarray(start, end)]));
      if (start < chunk.length) unfinished.push(chunk.subarray(start));
      yield lines;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code?.startsWith('Z_') ? new DamagedBackup(message) : error;
  }
  if (unfinished.length > 0) throw new DamagedBackup('its last line is incomplete');
}
