import { chmodSync, lchownSync, lstatSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const IS_ROOT = process.getuid?.() === 0;

const NOBODY = 65_534;

/** Postgres runs only on files that are private to its user, who is not root. A plain copy is neither. */
export function makePrivate(directory: string): void {
  if (!process.getuid) return;
  const { uid, mode } = statSync(directory);
  if (!IS_ROOT && uid !== process.getuid())
    throw new Error(`${directory} belongs to another user: run as that user, or chown -R it`);
  // Postgres also takes a group that may read.
  if (uid === 0 || ![0o700, 0o750].includes(mode & 0o777))
    handOver(join(directory, '/'), uid === 0);
}

/** The directory itself comes last, so that an interrupted run is repeated. */
function handOver(path: string, toNobody: boolean): void {
  const entry = lstatSync(path);
  if (entry.isSymbolicLink()) return;
  if (entry.isDirectory())
    for (const name of readdirSync(path)) handOver(join(path, name), toNobody);
  chmodSync(path, entry.isDirectory() ? 0o700 : 0o600);
  if (toNobody) lchownSync(path, NOBODY, NOBODY);
}
