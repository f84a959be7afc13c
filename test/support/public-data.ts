import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const { SHIFTLOOP_TEST_DATA: DATA, SHIFTLOOP_TEST_CASES: CASES } = process.env;

export const NO_DATA = DATA
  ? undefined
  : 'SHIFTLOOP_TEST_DATA does not name the folder of public data';
export const NO_CASES = CASES
  ? undefined
  : 'SHIFTLOOP_TEST_CASES does not name the folder of generated plants';

export const dataPath = (...parts: string[]) => join(DATA ?? '', ...parts);
export const casePath = (...parts: string[]) => join(CASES ?? '', ...parts);
export const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));
