import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Debian puts servers in /usr/sbin, which only root has on PATH. */
export const findProgram = (name: string) =>
  [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin']
    .map((directory) => join(directory, name))
    .find((path) => existsSync(path));
