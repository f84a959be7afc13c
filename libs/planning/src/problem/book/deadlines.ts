import { FOREVER, type Interval, keyOf, sumOf } from '@shiftloop/plant';
import { type Deadline, type Order, stageOf } from './book';

/** A date that was given is kept even at the cost of this many periods of lateness or storage. */
const PROMISE_PERIODS = 50;
/** A time within a shift is worth making the goods this many periods sooner. */
const EARLIER_PERIODS = 3;
/** Without a stated cost it is worth only this share beyond that, and does not outrank an older order. */
const WITHIN_SHIFT = 0.004;

export interface Owed {
  material: number;
  holdingCost: number;
  /** With the stage by whose end each is due. */
  orders: (Order & { stage: number; price: number; isStated: boolean })[];
  /** By stage. */
  unordered: number[];
}

/** The due times that lie within a period of the horizon, and the dates that the last plan gave. */
export function deadlinesOf(
  { material, holdingCost, orders, unordered }: Owed,
  stages: Interval[],
  horizon: number,
): Deadline[] {
  const deadlines = new Map<string, Deadline>();
  // An order is ready only when those that are ahead of it in every respect are ready too.
  const told = orders.filter(({ promised }) => promised !== undefined);
  const readyBy = orders.map((order) =>
    told.reduce(
      (time, behind) =>
        behind.priority >= order.priority && behind.due >= order.due
          ? Math.min(time, behind.promised!)
          : time,
      FOREVER,
    ),
  );
  const add = (time: number, priority: number, price: number, isPromise: boolean): void => {
    const stage = stageOf(stages, time);
    const target =
      sumOf(orders.entries(), ([index, order]) => {
        if (!isPromise && order.priority > priority) return 0;
        const isWanted =
          (isPromise ? readyBy[index]! : order.due) <= time || (!order.id && isPromise);
        return order.quantity * (Number(isWanted) - Number(order.stage < stage));
      }) - (isPromise ? sumOf(unordered.slice(0, stage), Number) : 0);
    const key = keyOf(time, priority, Number(isPromise));
    if (price > (deadlines.get(key)?.price ?? 0))
      deadlines.set(key, { material, stage, time, target, priority, price, isPromise });
  };

  for (const { due, promised, priority, price, isStated, stage } of orders) {
    const { from, to } = stages[stage]!;
    if (stage < horizon && from < due && due < to) {
      const share = isStated ? (to - due) / (to - from) : WITHIN_SHIFT;
      add(due, priority, Math.min(price, price * share + EARLIER_PERIODS * holdingCost), false);
    }
    if (promised === undefined || promised > stages.at(-1)!.to) continue;
    const worth = PROMISE_PERIODS * (price + holdingCost);
    if (promised > stages[0]!.from) add(promised, priority, worth, true);
    // A date that is missed by minutes must not then slip by days.
    if (promised < stages[0]!.to) add(stages[0]!.to, priority, worth, true);
  }
  return [...deadlines.values()];
}
