import { addShare, hoursOf } from '../course/allocation';
import type { Problem } from '../problem/problem';
import { trainingPrice } from '../problem/training-price';
import type { Program } from '../solver/program';
import type { PeriodColumns } from './columns';

/** For an hour of a pin that is not kept. With a price instead of a bound, no pin makes the program infeasible. */
const MISSED_PIN = 1e7;

/** Those of the first period are standing bookings, and have their columns already. */
export function addPinned(program: Program, problem: Problem, periods: PeriodColumns[]): void {
  const standing = new Map(
    [...periods[0]!.work, ...periods[0]!.training].map(({ standing, column }) => [
      problem.standing[standing ?? -1],
      column,
    ]),
  );
  for (const booking of problem.pinned) {
    const { operation, skill, period } = booking;
    let column = standing.get(booking);
    if (column === undefined) {
      column = program.column(
        operation === undefined
          ? trainingPrice(problem.skills[skill]!, period)
          : problem.operations[operation]!.costPerHour,
        hoursOf(booking),
      );
      addShare(periods[period]!, booking, { column });
    }
    // No equation: when a timetable is priced, one column takes all the hours of its task.
    program.atLeast(
      [
        [column, 1],
        [program.column(MISSED_PIN), 1],
      ],
      hoursOf(booking),
    );
  }
}
