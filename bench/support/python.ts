import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

export interface Timed {
  objective: number;
  ms: number;
}

const BASELINES = join('bench', 'baselines');
const ENVIRONMENT = join('.cache', 'venv');
const PYTHON = join(ENVIRONMENT, 'bin', 'python');

/** Runs a baseline script on some inputs, in an environment that is made on first use. */
export function runBaseline(script: string, inputs: object[], ...args: string[]): Timed[] {
  if (!existsSync(PYTHON)) {
    execFileSync('python3', ['-m', 'venv', ENVIRONMENT]);
    execFileSync(
      PYTHON,
      ['-m', 'pip', 'install', '-q', '-r', join(BASELINES, 'requirements.txt')],
      { stdio: 'inherit' },
    );
  }
  const output = execFileSync(PYTHON, [join(BASELINES, script), ...args], {
    input: JSON.stringify(inputs),
    encoding: 'utf8',
  });
  // HiGHS now and then prints a line of its own.
  return JSON.parse(
    output
      .trim()
      .split('\n')
      .findLast((line) => line.startsWith('['))!,
  ) as Timed[];
}
