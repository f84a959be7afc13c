import { ensure, sumOf } from '@shiftloop/plant';
import { type Order, type PooledLoad, stageOf } from './book';
import type { BookLoad, LoadedOrder } from './load';
import type { Portion } from './portions';

/** A book with more materials than this is planned in detail only where it is pressing. */
const MOST_MATERIALS = 300;

/**
 * The orders that the program plans one by one: all that the horizon could have to work on or buy
 * for, and then those that have to start next. The others count only as load.
 */
export function ordersInDetail(
  book: BookLoad,
  horizon: number,
  leadMs: (material: number) => number,
): Set<LoadedOrder> {
  const billOf = ({ order }: LoadedOrder): number[] => book.routing.billOf(order.material);
  if (new Set(book.orders.flatMap(billOf)).size <= MOST_MATERIALS) return new Set(book.orders);

  const starts = latestStarts(book);
  const end = book.capacity.at(horizon - 1)!.to;
  const mustStart = (one: LoadedOrder): number =>
    starts.get(one)! - Math.max(0, ...one.purchases.map(({ material }) => leadMs(material)));
  const room = [...book.hoursThrough(horizon - 1)!];
  const chosen = new Set<LoadedOrder>();
  for (const one of book.orders.filter((order) => starts.get(order)! < end)) {
    const fits = [...one.load].some(([centre]) => room[centre]! > 0);
    if (fits || one.load.size === 0) chosen.add(one);
    if (fits) for (const [centre, hours] of one.load) room[centre]! -= hours;
  }

  const materials = new Set([...chosen].flatMap(billOf));
  const byStart = book.orders
    .map((one) => ({ one, start: mustStart(one) }))
    .sort((a, b) => a.start - b.start);
  for (const { one } of byStart) {
    if (materials.size >= MOST_MATERIALS) break;
    chosen.add(one);
    for (const material of billOf(one)) materials.add(material);
  }
  return chosen;
}

/** When each order has to start if its centres work through the book backwards from the last due date. */
function latestStarts(book: BookLoad): Map<LoadedOrder, number> {
  const spans = book.capacity.until(
    book.orders.reduce((last, { order }) => Math.max(last, order.due), book.capacity.at(0)!.to),
  );
  const free = Array<number>(book.centres).fill(Infinity);
  const reached = Array<number>(book.centres).fill(spans.length - 1);
  const starts = new Map<LoadedOrder, number>();
  for (const one of book.orders.toSorted((a, b) => b.order.due - a.order.due)) {
    const byDue = book.hoursThrough(stageOf(spans, one.order.due))!;
    let start = one.order.due;
    for (const [centre, hours] of one.load) {
      free[centre] = Math.min(free[centre]!, byDue[centre]!) - hours;
      while (
        reached[centre]! > 0 &&
        book.hoursThrough(reached[centre]! - 1)![centre]! > free[centre]
      )
        reached[centre]!--;
      start = Math.min(start, spans[reached[centre]!]!.from);
    }
    starts.set(one, start);
  }
  return starts;
}

/** The hours of the other orders, by centre and by the bucket before whose end they are due. */
export function pooledLoads(
  pooled: LoadedOrder[],
  skills: number,
  buckets: number,
  /** Their stages count from the first bucket. */
  portionsFor: (order: Order) => Portion[],
  priceOf: (order: Order) => number,
): PooledLoad[] {
  const pools = new Map<number, { hours: number[]; cost: number }>();
  for (const { order, load } of pooled) {
    const total = sumOf(load.values(), Number);
    for (const [centre, hours] of load) {
      const pool = ensure(pools, centre, () => ({
        hours: Array<number>(buckets).fill(0),
        cost: 0,
      }));
      for (const { stage, share } of portionsFor(order)) pool.hours[stage]! += hours * share;
      pool.cost += (priceOf(order) * order.quantity * hours) / total;
    }
  }
  return [...pools].map(([centre, { hours, cost }]) => ({
    ...(centre < skills ? { skill: centre } : { machine: centre - skills }),
    hours,
    price: cost / sumOf(hours, Number),
  }));
}
