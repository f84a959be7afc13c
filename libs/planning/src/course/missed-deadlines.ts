import { QUANTITY_TOLERANCE, sumOf } from '@shiftloop/plant';
import { comingIn } from '../problem/materials';
import type { Booking, Problem } from '../problem/problem';
import { movedBy } from '../problem/runs';
import { movesOf } from './movement';

/** The price of the deadlines within the first period that a timetable misses. */
export function missedDeadlines(problem: Problem, bookings: Booking[]): number {
  const { periods, materials } = problem;
  const within = problem.deadlines.filter(
    ({ stage, time }) => stage === 0 && time < periods[0]!.to,
  );
  const moves = movesOf(problem, within.length > 0 ? bookings : []);
  return sumOf(within, ({ material, time, target, price }) => {
    const own = materials[material]!;
    const gained = movedBy([...comingIn(own), ...(moves.get(material) ?? [])], time);
    return price * Math.max(0, target - own.stock - gained - QUANTITY_TOLERANCE);
  });
}
