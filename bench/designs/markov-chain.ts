import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RELAXATION } from '../../libs/analysis/src/engines/markov/gauss-seidel';
import { TOLERANCE } from '../../libs/analysis/src/engines/markov/stationary';
import { isolated } from '../support/isolated';
import { runBaseline } from '../support/python';
import { atMost, printTable, type Target } from '../support/report';
import type { Solved } from './solve-chain';

/** A chain of over a million states, solved here and by the same sweeps in scipy. */
export function benchMarkovChain(): Target[] {
  const folder = mkdtempSync(join(tmpdir(), 'shiftloop-chain-'));
  try {
    const own = isolated<Solved>(join(__dirname, 'solve-chain.js'), folder);
    const task = { folder, relaxation: RELAXATION, tolerance: TOLERANCE };
    const baseline = runBaseline('stationary_sweeps.py', [task])[0]!;
    printTable(
      `A line of seven stations: ${own.states} states, ${own.moves} moves`,
      ['', 'Building: s', 'Solving: s', 'Peak: MB', 'Throughput'],
      [
        ['Ours', own.buildMs / 1000, own.ms / 1000, own.megabytes, own.throughput.toFixed(9)],
        ['scipy', undefined, baseline.ms / 1000, undefined, baseline.objective.toFixed(9)],
      ],
    );
    return [
      {
        name: 'Markov chain: millions of states',
        measured: own.states / 1e6,
        relation: '>=',
        limit: 1,
      },
      atMost('Markov chain: peak MB', own.megabytes, 1000),
      atMost("Markov chain: time over scipy's", own.ms / baseline.ms, 1),
      atMost(
        'Markov chain: difference from scipy, in millionths',
        1e6 * Math.abs(own.throughput - baseline.objective),
        1,
      ),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
