import { fstatSync, statSync, writeFileSync } from 'node:fs';
import { InvalidInput } from '@shiftloop/plant';

export function isAmong(path: string, inputs: string[]): boolean {
  const identity = identityOf(path);
  return identity !== undefined && inputs.some((input) => identityOf(input) === identity);
}

export function writeOutput(path: string, text: string): void {
  try {
    writeFileSync(path, text);
  } catch (error) {
    throw new InvalidInput([`cannot write ${path}: ${(error as Error).message}`]);
  }
}

/** The same for all names of a file, links and standard input included. */
function identityOf(path: string): string | undefined {
  try {
    const exact = { bigint: true } as const;
    const { dev, ino } = path === '-' ? fstatSync(0, exact) : statSync(path, exact);
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}
