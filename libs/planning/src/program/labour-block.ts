import { sumOf } from '@shiftloop/plant';
import { addShare, hoursOf, noShares } from '../course/allocation';
import type { Problem } from '../problem/problem';
import { trainingPrice } from '../problem/training-price';
import type { Program } from '../solver/program';
import { type Column, type PeriodColumns, total } from './columns';
import { addPinned } from './pin-rules';

// Prices for an hour that only choose between plans of equal cost. They are no part of the objective.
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

/** The runs of every period, and what a revision may keep. The skills block adds the people. */
export function addLabourBlock(program: Program, problem: Problem): PeriodColumns[] {
  const periods = problem.periods.map((_, period) => {
    const columns = noShares<Column>();
    problem.operations.forEach(({ machines, costPerHour }, operation) => {
      const running = machines.filter((machine) => problem.machines[machine]!.hours[period]! > 0);
      for (const machine of machines.length === 0 ? [undefined] : running) {
        columns.runs.push({
          operation,
          machine,
          column: program.column(costPerHour + tieBreak(problem, period)),
        });
      }
    });
    return columns;
  });

  problem.standing.forEach((booking, standing) => {
    // Training that was issued counts as paid for, or each revision could pick other trainees.
    const cost =
      booking.operation === undefined
        ? -EFFORT
        : problem.operations[booking.operation]!.costPerHour + EFFORT;
    addShare(periods[0]!, booking, { standing, column: program.column(cost, hoursOf(booking)) });
  });
  addPinned(program, problem, periods);
  for (const { worker, skill, period, hours } of problem.scheduled) {
    const { training } = periods[period]!;
    training.push({
      worker,
      skill,
      column: program.column(trainingPrice(problem.skills[skill]!, period)),
    });
    program.equal(
      total(training.filter((share) => share.worker === worker && share.skill === skill)),
      hours,
    );
  }
  return periods;
}
