import { addTo, byUrgency, QUANTITY_TOLERANCE, sumOf } from '@shiftloop/plant';
import type { Decision } from '../course/decision';
import type { Order } from '../problem/book/book';
import type { Booking, Problem } from '../problem/problem';
import type { Cause } from './causes';
import { contestIn, dateToGive } from './date-to-give';
import { Lateness } from './lateness';
import { Loading } from './loading';
import { isNeverWorthMaking } from './obstacles';
import { isServed, type Progress, serve } from './progress';
import { Rehearsal } from './rehearsal';
import { ShiftBooks } from './shift-books';
import { Sources } from './sources';
import { ordersServedBy } from './supply';

export interface OrderDate {
  order: Order;
  /** Undefined if it never can be ready. */
  ready?: number;
  deferred?: number;
  /** Only for a late one. */
  cause?: Pick<Cause, 'reason' | 'remedy'>;
}

/** By booking, the share of its output that each order takes. */
export type Served = Map<Booking, { order: string; share: number }[]>;

/** When each order will be ready under a decision, why, and which work serves it. */
export function datesOf(
  problem: Problem,
  decision: Decision,
): { dates: OrderDate[]; served: Served } {
  if (!problem.orders.some(({ id }) => id !== undefined)) return { dates: [], served: new Map() };
  const orders = problem.orders.map((order): Progress => ({
    order,
    left: order.quantity,
    ready: problem.materials[order.material]!.stockSince,
  }));
  const rehearsal = new Rehearsal(problem, decision, orders);
  rehearsal.play();
  const books = new ShiftBooks(problem, decision, rehearsal);
  const { supplies } = rehearsal;
  const sources = new Sources(problem, books.workers);

  const loading = new Loading(problem, books, supplies, sources);
  for (const { material, due, quantity, progress } of queueOf(problem, decision, books, orders)) {
    if (!progress) {
      loading.load(material, quantity, due);
      continue;
    }
    const needsWork = supplies[material]!.left() < progress.left - QUANTITY_TOLERANCE;
    const lots =
      needsWork && isNeverWorthMaking(problem, sources, progress.order)
        ? undefined
        : loading.load(material, progress.left, due, progress);
    if (lots) serve(progress, lots);
    // The plan may put off what could be done sooner, but not beyond its due time.
    progress.ready = lots ? Math.max(progress.ready, needsWork ? due : 0) : Infinity;
  }

  const contest = contestIn(problem, books, orders);
  for (const progress of orders) progress.ready = dateToGive(problem, books, progress, contest);
  const lateness = new Lateness(problem, books, supplies, sources, orders);
  const dates = orders
    .filter(({ order }) => order.id !== undefined)
    .map((progress) => {
      const { order, ready, deferred } = progress;
      return {
        order,
        deferred,
        ready: ready < Infinity ? ready : undefined,
        cause: ready > order.due ? lateness.explain(progress) : undefined,
      };
    });
  const served: Served = new Map();
  for (const [booking, run] of rehearsal.runs) {
    const shares = [...ordersServedBy(run)].flatMap(([{ id }, share]) =>
      id !== undefined && share > 1e-7 ? { order: id, share } : [],
    );
    if (shares.length > 0) served.set(booking, shares);
  }
  return { dates, served };
}

/** Orders that fall due within one closed time ship together. */
function lastOpenBy(books: ShiftBooks, time: number): number {
  const index = books.indexAt(time - 1);
  return index > 0 && (books.at(index)?.time.from ?? 0) >= time
    ? books.at(index - 1)!.time.to
    : time;
}

interface Queued extends Pick<Order, 'material' | 'quantity' | 'due' | 'priority'> {
  /** Its due time, or by when the decision means to have it if that is later. */
  turn: number;
  /** Undefined for a forecast. */
  progress?: Progress;
}

/** What is left after the horizon, by due time. What the tail leaves late comes when the tail would finish it. */
function queueOf(
  { materials, periods, tail, later, terms }: Problem,
  { schedule }: Decision,
  books: ShiftBooks,
  orders: Progress[],
): Queued[] {
  const needed = new Map<number, number>();
  let lastLate = 0;
  const queue = orders.flatMap((progress): Queued[] => {
    const { order } = progress;
    const { material, due, quantity, isPooled } = order;
    if (!isPooled) addTo(needed, material, quantity);
    if (isServed(progress)) return [];
    const positions = isPooled ? [] : (schedule.tailPositions[material] ?? []);
    const bucket = positions.findIndex(({ stock, backlog }, index) => {
      const firm = sumOf(materials[material]!.claims ?? [], (claim) =>
        claim.stage <= periods.length + index && claim.finalPrice > 0 ? claim.quantity : 0,
      );
      return firm + stock - backlog >= needed.get(material)! * (1 - 1e-6);
    });
    const unplanned = terms.orderBook
      ? Math.max(due, lastLate, positions.length > 0 ? tail.buckets.at(-1)!.to : 0)
      : due;
    const end = tail.buckets[bucket]?.to ?? unplanned;
    // A bucket is too coarse to say that an order which falls due within it is late.
    const isLate = (tail.buckets[bucket]?.from ?? end - 1) >= due;
    if (isLate) lastLate = Math.max(lastLate, end);
    return [{ ...order, turn: isLate ? end : lastOpenBy(books, due), progress }];
  });
  const forecasts = later.forecasts.map((forecast) => ({
    ...forecast,

    turn: forecast.due,
    priority: Infinity,
  }));
  return [...queue, ...forecasts].sort(
    (a: Queued, b: Queued) => a.turn - b.turn || byUrgency(a, b),
  );
}
