import { groupBy, HOUR } from '@shiftloop/plant';
import type { Order } from '../problem/book/book';
import { inputsOf, serving } from '../problem/operations';
import type { Problem } from '../problem/problem';
import { type Progress, wholeSlotsMs } from './progress';
import { LEAST_MS } from './shift-book';
import type { ShiftBooks } from './shift-books';

/** Who else may take an order's goods before it ships. */
type Rival = 'operation' | 'order';

/** Where orders share chains of operations, timetables lose about this share of the time to waiting. */
const LOST_SHARE = 0.08;

/** What makes the dates of a book less certain than they are on paper. */
export interface Contest {
  /** For orders of an input, and those that come before another by priority and after it by due time, or the reverse. */
  rivals: Map<Order, Rival>;
  /** Several orders, of which some need an input that is made, or bought with a lead time. */
  isEntangled: boolean;
  /** The later shifts in which several people finish several orders. Their timetables are not made yet. */
  crowded: Set<number>;
}

export function contestIn(problem: Problem, books: ShiftBooks, progress: Progress[]): Contest {
  const { orders, steps, later, periods, materials, workers } = problem;
  const wanted = new Set([...orders, ...later.forecasts].map(({ material }) => material));
  const needed = serving(steps, [...wanted]);
  const inputs = inputsOf(needed);
  const contested = new Map<Order, Rival>();
  for (const [material, own] of groupBy(orders, (order) => order.material)) {
    const isMixed = own.some(({ priority }) => priority !== own[0]!.priority);
    const crosses = (a: Order, b: Order): boolean =>
      (a.priority - b.priority) * (a.due - b.due) < 0;
    // Within the first period only goods that another order was already told of are in doubt.
    const mayStillShift = (a: Order, b: Order): boolean =>
      a.due > periods[0]!.to || (b.promised ?? Infinity) <= periods[0]!.from;
    for (const order of own)
      if (inputs.has(material)) contested.set(order, 'operation');
      else if (isMixed && own.some((other) => crosses(order, other) && mayStillShift(order, other)))
        contested.set(order, 'order');
  }
  const isChained =
    needed.some(({ outputs }) => outputs.some(({ material }) => inputs.has(material))) ||
    [...inputs].some((input) => materials[input]!.leadDays);
  const finishing = groupBy(
    progress.filter(({ ready }) => ready > periods[0]!.to && ready < Infinity),
    ({ ready }) => books.indexAt(toTheSecond(ready) - 1),
  );
  const crowded = [...finishing].filter(([, own]) => own.length > 1 && workers.length > 1);
  return {
    rivals: contested,
    isEntangled: isChained && orders.length > 1,
    crowded: new Set(crowded.map(([index]) => index)),
  };
}

/** The time at which an order was ready on paper, made safe against what later plans are free to change. */
export function dateToGive(
  { periods, slotMs }: Problem,
  books: ShiftBooks,
  { order, ready: exact, tightUntil = 0 }: Progress,
  { rivals, isEntangled, crowded }: Contest,
): number {
  const { due, promised = Infinity } = order;
  const ready = toTheSecond(exact);
  const rival = rivals.get(order);
  if (ready === Infinity) return ready;
  // Contested goods are the order's only once it can ship.
  if (rival && ready <= due) return due;
  // Stock does not say since when it has been there, but the last plan does.
  if (ready <= periods[0]!.from) return Math.min(ready, promised);

  const index = books.indexAt(ready - 1);
  const atMostDue = (time: number): number => (ready <= due ? Math.min(time, due) : time);
  // Later plans are held to the date that was given, and may need the room that it leaves them.
  if (index > 0 && ready <= promised && promised < Infinity) return atMostDue(promised);
  const { from, to } = books.at(index)!.time;

  if (isEntangled && index > 0 && ready > due) {
    const shifts = index + Math.max(0, ready - from) / (to - from);
    const last = Math.max(Math.floor(shifts * (1 + LOST_SHARE)), index + Number(tightUntil > from));
    return books.at(last)?.time.to ?? to;
  }
  if (tightUntil > from) return atMostDue(books.at(index + 1)?.time.to ?? to);
  if (rival === 'operation') return to;
  if (index === 0 || ready <= from) return ready;
  if (crowded.has(index)) return atMostDue(to);
  return atMostDue(Math.min(to, from + wholeSlotsMs((ready - from) / HOUR, slotMs)));
}

/** Up, unless it is only the solver's noise that passes one. */
function toTheSecond(time: number): number {
  return Math.ceil((time - LEAST_MS) / 1000) * 1000;
}
