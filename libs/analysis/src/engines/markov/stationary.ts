import { Refusal } from '../../refusal';
import type { Progress } from '../tools';
import type { Chain } from './chain';
import { Elimination, eliminationInSweeps } from './elimination';
import { GaussSeidel } from './gauss-seidel';

/** Of the fastest rate. */
const LEAK = 1e-24;
export const TOLERANCE = 1e-9;
const FEWEST_SWEEPS = 100;
const MOST_MOVES_SWEPT = 3e10;

/**
 * The long-run share of time in each state. Sweeps suit a chain of many dimensions, and elimination
 * a long or stiff one. So it sweeps until that has taken as long as an elimination would.
 */
export function stationary(chain: Chain, progress?: Progress): Float64Array {
  const leak = LEAK * chain.fastest;
  const affordable = eliminationInSweeps(chain);
  if (affordable > FEWEST_SWEEPS) {
    const iteration = new GaussSeidel(chain, leak);
    const mostSweeps = Math.min(affordable, MOST_MOVES_SWEPT / chain.targets.length);
    for (let [sweep, before] = [0, Infinity]; sweep < mostSweeps; sweep++) {
      const change = iteration.sweep();
      // The changes shrink geometrically, and what they will add up to is the error.
      if (change <= TOLERANCE * (1 - change / before)) return normalised(iteration.shares);
      before = change;
      progress?.('solving the Markov chain', Math.log(change) / Math.log(TOLERANCE / 100));
    }
  }
  if (affordable === Infinity)
    throw new Refusal('oversized', `its ${chain.states.size} states do not settle in time`);
  return normalised(new Elimination(chain, chain.firstChoices, leak).stays());
}

function normalised(weights: Float64Array): Float64Array {
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}
