import { chownSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

const NOBODY = 65_534;

/** Options for `spawn`, for servers that refuse to run as root. Their directory becomes theirs. */
export function unprivilegedIn(directory: string) {
  if (process.getuid?.() !== 0) return { cwd: directory };
  for (const name of ['.', ...readdirSync(directory)])
    chownSync(join(directory, name), NOBODY, NOBODY);
  return { cwd: directory, uid: NOBODY, gid: NOBODY };
}
