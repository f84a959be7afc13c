import { readFileSync } from 'node:fs';
import { InvalidInput, parseInZone, type PlantDefinition, readPlant, show } from '@shiftloop/plant';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a directory',
  EACCES: 'permission is denied',
};

/** `-` is standard input. */
export function readInput(path: string): Buffer {
  try {
    return readFileSync(path === '-' ? 0 : path);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InvalidInput([`cannot read ${path}: ${CAUSES[code] ?? message}`]);
  }
}

export function readPlantFile(path: string): PlantDefinition {
  const bytes = readInput(path);
  return naming(path, () => readPlant(bytes));
}

/** Puts a file's name in front of each problem that reading it finds. */
export function naming<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InvalidInput
      ? new InvalidInput(error.problems.map((problem) => `${path}: ${problem}`))
      : error;
  }
}

/** A time from the command line. Without an offset it is in the plant's zone. */
export function readTime(flag: string, text: string, plant: PlantDefinition): number {
  const time = parseInZone(text, plant.timeZone);
  if (Number.isNaN(time))
    throw new InvalidInput([`${flag} must be a time such as 2026-01-05T06:00, not ${show(text)}`]);
  return time;
}
