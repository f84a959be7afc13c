// Prices that only choose between plans of equal cost. They are no part of the objective.

import { sumOf } from '@shiftloop/plant';
import type { Flow } from '../problem/batch-problem';
import type { Problem } from '../problem/problem';

/** For an hour: no work without a use, and none later than it need be. */
export const EFFORT = 1e-5;
/** In a revision, anything that was not already issued. */
export const CHANGE = 1e-3;
/** For a buffer that is empty throughout the horizon, whatever its size and unit. */
const EMPTY_BUFFER = 1e-2;

export function tieBreak({ standing }: Problem, period: number): number {
  return EFFORT * (1 + period / 10) + (period === 0 && standing.length > 0 ? CHANGE : 0);
}

/**
 * A free, bounded store between batches is a buffer. Stock in it keeps the later batch going when
 * the earlier one fails, which no forecast shows, so a unit of room in it has this price a period.
 */
export function bufferRoomPrice(problem: Problem, material: number): number {
  const { materials, tasks, periods, cycle, terminal } = problem;
  const { holdingCost, maxStock } = materials[material]!;
  const isAmong = (flows: Flow[]): boolean => flows.some((flow) => flow.material === material);
  const fed = tasks.filter(({ inputs }) => isAmong(inputs));
  const isBuffer =
    holdingCost === 0 &&
    maxStock > 0 &&
    maxStock < Infinity &&
    tasks.some(({ outputs }) => isAmong(outputs)) &&
    fed.length > 0 &&
    // To keep the store full would put off a batch that is meant to start early.
    !fed.some(({ unattended }) => unattended);
  // A reference's stock binds every later plan, and what a campaign leaves over has no use.
  const isOngoing = !cycle && terminal.kind !== 'end-value';
  return isBuffer && isOngoing ? EMPTY_BUFFER / (maxStock * periods.length) : 0;
}

/** The most that tie-breaks can add to any plan, which a bound on the objective has to give back. */
export function tieBreakAllowance(problem: Problem): number {
  const buffers = problem.materials.filter((_, index) => bufferRoomPrice(problem, index) > 0);
  const work = sumOf(problem.workers, ({ hours }) =>
    sumOf(hours.entries(), ([period, open]) => open * tieBreak(problem, period)),
  );
  return work + EMPTY_BUFFER * buffers.length;
}
