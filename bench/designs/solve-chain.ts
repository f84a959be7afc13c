import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import 'reflect-metadata';
import { explore } from '../../libs/analysis/src/engines/markov/chain';
import { MOST_STATES } from '../../libs/analysis/src/engines/markov/evaluate';
import { stationary } from '../../libs/analysis/src/engines/markov/stationary';
import { processOf } from '../../libs/analysis/src/models/line/station-line';
import { peakMegabytes } from '../support/isolated';

export interface Solved {
  states: number;
  moves: number;
  buildMs: number;
  ms: number;
  megabytes: number;
  throughput: number;
}

// In a process of its own: seven exponential stations. The chain is then left in a folder, for scipy.
const [RATES, PLACES] = [
  [1, 1.1, 0.9, 1, 1.2, 0.95, 1.05],
  [7, 7, 8, 8, 7, 7],
];

const began = performance.now();
const chain = explore(processOf(RATES, PLACES), (state) => [state], MOST_STATES);
const built = performance.now();
const shares = stationary(chain);
const solved: Solved = {
  ms: performance.now() - built,
  buildMs: built - began,
  megabytes: peakMegabytes(),
  states: chain.states.size,
  moves: chain.targets.length,
  throughput: shares.reduce((total, share, state) => total + share * chain.rewards[state]!, 0),
};
for (const name of ['firstMoves', 'targets', 'rates', 'rewards'] as const)
  writeFileSync(join(process.argv[2]!, name), chain[name]);
process.stdout.write(JSON.stringify(solved));
