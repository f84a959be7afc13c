import { HOUR, QUANTITY_TOLERANCE, sumOf } from '@shiftloop/plant';
import { perHour } from '../problem/operations';
import type { Booking, Problem } from '../problem/problem';

/** The price of the deadlines within the first period that a timetable misses. */
export function missedDeadlines(problem: Problem, bookings: Booking[]): number {
  const { periods, operations, materials } = problem;
  const within = problem.deadlines.filter(
    ({ stage, time }) => stage === 0 && time < periods[0]!.to,
  );
  return sumOf(within, ({ material, time, target, price }) => {
    const { stock, deliveries } = materials[material]!;
    const gained = sumOf(bookings, ({ operation, from, to, pace = 1 }) => {
      if (operation === undefined || from >= time) return 0;
      const { inputs, outputs, yields } = operations[operation]!;
      return (
        ((perHour(outputs, material) * yields[0]! - perHour(inputs, material)) *
          pace *
          (Math.min(to, time) - from)) /
        HOUR
      );
    });
    const delivered = sumOf(deliveries, (delivery) =>
      delivery.stage === 0 && delivery.time <= time ? delivery.quantity : 0,
    );
    return price * Math.max(0, target - stock - gained - delivered - QUANTITY_TOLERANCE);
  });
}
