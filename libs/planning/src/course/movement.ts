import { addTo, ensure } from '@shiftloop/plant';
import type { Booking, Move, Problem } from '../problem/problem';
import {
  asSteadyFlow,
  intakeOf,
  isRun,
  movedBy,
  movesTimes,
  outputOfBooking,
  progressionOf,
} from '../problem/runs';
import type { Allocation } from './allocation';
import type { Timetable } from './decision';

/** By stage and material, what some work adds to the stock less what it takes. */
export type Movement = Map<number, Map<number, number>>;

function add(movement: Movement, stage: number, material: number, quantity: number): void {
  if (quantity !== 0)
    addTo(
      ensure(movement, stage, () => new Map<number, number>()),
      material,
      quantity,
    );
}

/** By material, all the moves of a period's bookings. */
export function movesOf(
  { operations }: Problem,
  bookings: Booking[],
  period = 0,
): Map<number, Move[]> {
  const moves = new Map<number, Move[]>();
  for (const booking of bookings.filter(isRun)) {
    const operation = operations[booking.operation]!;
    const { inputs, outputs, rate, yields } = operation;
    const [taken, made] = [
      intakeOf(operation, progressionOf(operation, booking)),
      outputOfBooking(operation, booking),
    ];
    for (const { material, perHour } of inputs)
      ensure(moves, material, () => []).push(...movesTimes(taken, -perHour / rate));
    for (const { material, perHour } of outputs)
      ensure(moves, material, () => []).push(
        ...movesTimes(made, (perHour * yields[period]!) / rate),
      );
  }
  return moves;
}

/** The first period's. Unfinished pieces count as steady flows from the next period on, and no longer in this one. */
export function movementOfTimetable(problem: Problem, { bookings, handover }: Timetable): Movement {
  const { periods, tail, operations, openRuns } = problem;
  const stages = [...periods, ...tail.buckets];
  const movement: Movement = new Map();
  for (const [material, moves] of movesOf(problem, bookings)) {
    const last = moves.reduce((latest, { to }) => Math.max(latest, to), 0);
    for (let stage = 0, before = 0; stage < stages.length && before < last; stage++) {
      // As in the program, all comes by the end of a tail.
      const to =
        stage >= periods.length && stage === stages.length - 1 ? Infinity : stages[stage]!.to;
      add(movement, stage, material, movedBy(moves, to) - movedBy(moves, before));
      before = to;
    }
  }
  for (const [material, quantity] of asSteadyFlow(operations, openRuns))
    add(movement, 0, material, -quantity);
  for (const [material, quantity] of asSteadyFlow(operations, handover.openRuns))
    add(movement, 1, material, quantity);
  return movement;
}

export function movementOfRuns(
  { operations }: Problem,
  { runs }: Allocation,
  period: number,
): Movement {
  const movement: Movement = new Map();
  for (const { operation, hours, arrives = period } of runs) {
    const { inputs, outputs, yields } = operations[operation]!;
    for (const { material, perHour } of outputs)
      add(movement, arrives, material, perHour * yields[period]! * hours);
    for (const { material, perHour } of inputs) add(movement, period, material, -perHour * hours);
  }
  return movement;
}
