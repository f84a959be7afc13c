import { randomUUID } from 'node:crypto';
import { createWriteStream, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { type BackupSummary, HEAD_BYTES, isBackup } from '@shiftloop/store';
import { openInput } from '../input/read-input';

/** The file is its owner's alone. It appears, or replaces an older one, only once it is whole on disk. */
export async function writeWhole<T>(
  path: string,
  write: (output: Writable) => Promise<T>,
): Promise<T> {
  if (statSync(path, { throwIfNoEntry: false })?.isFile() === false)
    throw new Error(`cannot write ${path}: it is not a plain file`);
  const partial = `${path}.${randomUUID().slice(0, 8)}.partial`;
  const output = createWriteStream('', { fd: create(partial, path), flush: true });
  try {
    const result = await write(output);
    renameSync(partial, path);
    await syncDirectory(dirname(path));
    return result;
  } finally {
    output.destroy();
    rmSync(partial, { force: true });
  }
}

function create(partial: string, path: string): number {
  try {
    return openSync(partial, 'wx', 0o600);
  } catch (error) {
    throw new Error(`cannot write ${path}: ${(error as Error).message.split(',')[0]}`, {
      cause: error,
    });
  }
}

/** Windows and some network file systems cannot do this, and the file is whole either way. */
function syncDirectory(path: string): Promise<void> {
  return open(path, 'r')
    .then((directory) => directory.sync().finally(() => directory.close()))
    .catch(() => undefined);
}

/** Undefined if it is no backup. Another reader can then still read all of it. */
export async function openBackup(
  path: string,
): Promise<{ head: Buffer; input: Readable } | undefined> {
  // What is read from a named pipe is gone.
  if (path !== '-' && !statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  const input = openInput(path);
  const head = await peek(input);
  if (isBackup(head)) return { head, input };
  if (path !== '-') input.destroy();
  return undefined;
}

function peek(input: Readable): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const look = (): void => {
      const head = input.read(HEAD_BYTES) as Buffer | null;
      if (head === null) return;
      input.off('readable', look).unshift(head);
      resolve(head);
    };
    input
      .on('readable', look)
      .once('end', () => resolve(Buffer.alloc(0)))
      .once('error', reject);
  });
}

export function contentsOf({ rows }: BackupSummary): string {
  const { plants = 0, events = 0, api_keys: keys = 0, dead_letters: deadLetters = 0 } = rows;
  return `plants: ${plants}, events: ${events}, keys: ${keys}, dead letters: ${deadLetters}`;
}
