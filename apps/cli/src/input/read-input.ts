import { createReadStream, openSync, readFileSync, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { InvalidInput, parsePlant, type PlantDefinition, readDocument } from '@shiftloop/plant';
import { decodeFile, type Decoding, unpack } from '@shiftloop/tables';
import { note } from '../output/terminal';

export { readTime } from '@shiftloop/library';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a directory',
  EACCES: 'permission is denied',
};

function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InvalidInput([`cannot read ${path}: ${CAUSES[code] ?? message}`]);
  }
}

/** `-` is standard input. */
export function readInput(path: string): Buffer {
  return reading(path, () => readFileSync(path === '-' ? 0 : path));
}

export function openInput(path: string): Readable {
  if (path === '-') return process.stdin;
  if (reading(path, () => statSync(path).isDirectory()))
    throw new InvalidInput([`cannot read ${path}: ${CAUSES.EISDIR}`]);
  return createReadStream('', { fd: reading(path, () => openSync(path, 'r')) });
}

export function decodingOf(path: string, encoding?: string): Decoding {
  return { encoding, note: (text) => note(`note: ${path}: ${text}`) };
}

export function readTextFile(path: string, encoding?: string): string {
  const bytes = readInput(path);
  return naming(path, () => decodeFile(unpack(bytes), decodingOf(path, encoding)));
}

/** YAML or JSON, turned by `interpret` into what it stands for. */
export function readDocumentFile<T>(
  path: string,
  interpret: (document: unknown) => T,
  encoding?: string,
): T {
  const text = readTextFile(path, encoding);
  return naming(path, () => interpret(readDocument(Buffer.from(text))));
}

export function readPlantFile(path: string, encoding?: string): PlantDefinition {
  return readDocumentFile(path, parsePlant, encoding);
}

/** Puts a file's name in front of each problem that reading it finds. */
export function naming<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw named(path, error);
  }
}

export function named(path: string, error: unknown): unknown {
  return error instanceof InvalidInput
    ? new InvalidInput(error.problems.map((problem) => `${path}: ${problem}`))
    : error;
}
