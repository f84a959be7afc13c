// Prices for an hour that only choose between plans of equal cost. They are no part of the objective.

import { sumOf } from '@shiftloop/plant';
import type { Problem } from '../problem/problem';

/** No work without a use, and none later than it need be. */
export const EFFORT = 1e-5;
/** In a revision, anything that was not already issued. */
export const CHANGE = 1e-3;

export function tieBreak({ standing }: Problem, period: number): number {
  return EFFORT * (1 + period / 10) + (period === 0 && standing.length > 0 ? CHANGE : 0);
}

/** The most that tie-breaks can add to any plan, which a bound on the objective has to give back. */
export function tieBreakAllowance(problem: Problem): number {
  return sumOf(problem.workers, ({ hours }) =>
    sumOf(hours.entries(), ([period, open]) => open * tieBreak(problem, period)),
  );
}
