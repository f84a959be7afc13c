import { HOUR, parseInstant, type Plan } from '@shiftloop/plant';
import { hasPooledOrders, type Order } from '../problem/book/book';
import { nextStart } from '../problem/book/later-shifts';
import type { Problem, Resource } from '../problem/problem';

// The program fills later periods to the minute, and their timetables lose some of that to the grid.
// Where this breaks a date, a second try with less time in those periods does that much sooner.

/** Only dates this many periods ahead are worth a second try. For the others, later plans still have time. */
const RETRIED_PERIODS = 2;

/** The orders that a plan has ready later than the last one said, though nothing has happened since. */
export function brokenDates({ orders }: Problem, plan: Plan): Order[] {
  const dates = new Map(plan.orders?.map(({ id, expected }) => [id, expected]));
  return orders.filter(({ id, promised }) => {
    const expected = dates.get(id!);
    return promised !== undefined && (!expected || parseInstant(expected) > promised);
  });
}

/** A book that is too large to plan in detail is also too large to plan twice. */
export function isWorthASecondTry(problem: Problem, broken: Order[]): boolean {
  const { terms, slotMs, orders, periods } = problem;
  const last = nextStart(problem, Math.min(RETRIED_PERIODS, periods.length - 1));
  return (
    terms.orderBook &&
    slotMs > 0 &&
    !hasPooledOrders(orders) &&
    broken.some(({ promised }) => promised! > nextStart(problem, 0) && promised! <= last)
  );
}

/** Each person and machine keeps one step of the grid free in each later period. */
export function withTimeToSpare(problem: Problem): Problem {
  const { slotMs, workers, machines } = problem;
  const spared = <T extends Resource>(resource: T): T => ({
    ...resource,
    hours: resource.hours.map((hours, period) =>
      period === 0 ? hours : Math.max(hours / 2, hours - slotMs / HOUR),
    ),
  });
  return { ...problem, workers: workers.map(spared), machines: machines.map(spared) };
}
