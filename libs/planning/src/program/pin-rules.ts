import { hoursAtRate, hoursOf } from '../course/allocation';
import { pinnedHours } from '../problem/pins';
import type { Booking, Problem } from '../problem/problem';
import { crewOf, slownessOn } from '../problem/runs';
import { trainingPrice } from '../problem/training-price';
import type { Program } from '../solver/program';
import type { PeriodColumns } from './columns';

/** For an hour of a pin that is not kept. With a price instead of a bound, no pin makes the program infeasible. */
const MISSED_PIN = 1e7;

/** One column for all or part of a booking, which stands among both its people's shares and its machine's. */
export function addBooking(
  program: Program,
  { operations, periods: times }: Problem,
  periods: PeriodColumns[],
  booking: Booking & { period: number },
  cost: number,
  standing?: number,
): number {
  const { skill, operation, machine, pin, period } = booking;
  const { work, runs, training } = periods[period]!;
  if (operation === undefined) {
    const column = program.column(cost, hoursOf(booking));
    training.push({ worker: booking.worker!, skill, pin, standing, column });
    return column;
  }
  const definition = operations[operation]!;
  const { hands, waitMs, releases } = definition;
  const column = program.column(cost, hoursAtRate(definition, booking));
  const weight = slownessOn(definition, machine);
  for (const worker of crewOf(booking))
    work.push({ worker, skill, pin, standing, column, weight: weight * Math.min(1, hands) });
  const arrives = booking.to + waitMs > times[period]!.to ? releases[period]?.stage : undefined;
  runs.push({ operation, machine, standing, column, weight, labour: weight * hands, arrives });
  return column;
}

/** Those of the first period are standing bookings, and have their columns already. */
export function addPinned(program: Program, problem: Problem, periods: PeriodColumns[]): void {
  const standing = new Map(
    [...periods[0]!.work, ...periods[0]!.training].map(({ standing, column }) => [
      problem.standing[standing ?? -1],
      column,
    ]),
  );
  for (const booking of problem.pinned) {
    const operation = problem.operations[booking.operation ?? -1];
    const cost =
      operation?.costPerHour ?? trainingPrice(problem.skills[booking.skill]!, booking.period);
    const column = standing.get(booking) ?? addBooking(program, problem, periods, booking, cost);
    program.atLeast(
      [
        [column, operation ? slownessOn(operation, booking.machine) : 1],
        [program.column(MISSED_PIN), 1],
      ],
      pinnedHours(problem, booking),
    );
  }
}
