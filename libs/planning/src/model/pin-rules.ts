import { groupBy, keyOf } from '@shiftloop/plant';
import { addShare, hoursOf } from '../course/allocation';
import { trainingPrice } from '../course/costs';
import type { Ban, Problem } from '../problem/problem';
import type { Program, Term } from '../solver/program';
import { type PeriodColumns, total } from './columns';
import type { PeriodScope } from './resource-rules';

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

/**
 * People are not paired with operations here, so a ban says that those whom it bars have to find
 * their hours in the skill's other operations. The timetable keeps the pairs apart.
 */
export function bansHold({ program, problem, period, columns, load }: PeriodScope): void {
  const bans = problem.bans.filter((ban) => ban.period === period && ban.operation !== undefined);
  const keepApart = (group: Ban[]): void => {
    const { skill } = group[0]!;
    const work = columns.work.filter(
      (share) => share.skill === skill && group.some(({ worker }) => worker === share.worker),
    );
    const others = columns.runs.filter(
      (run) =>
        problem.operations[run.operation]!.skill === skill &&
        !group.some(({ operation }) => operation === run.operation),
    );
    const { terms = [], hours = 0 } = load?.attendance.get(skill) ?? {};
    program.atMost(
      [
        ...total(work),
        ...total(others, -1),
        ...terms.map(([column, value]): Term => [column, -value]),
      ],
      hours,
    );
  };
  groupBy(bans, ({ operation }) => operation).forEach(keepApart);
  groupBy(bans, ({ worker, skill }) => keyOf(worker, skill)).forEach(keepApart);
}
