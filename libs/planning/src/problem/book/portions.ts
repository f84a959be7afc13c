import { groupBy, type Interval } from '@shiftloop/plant';
import { type Order, stageOf } from './book';
import type { BookLoad, LoadedOrder } from './load';

/** The share of an order that counts as due at the end of a stage. */
export interface Portion {
  stage: number;
  share: number;
}

/**
 * A bucket knows no times within it. An order that falls due in one counts as due at its end, but
 * for the share that cannot fit between the bucket's start and the true due time.
 */
export function portionsOf(
  book: BookLoad,
  periods: Interval[],
  buckets: Interval[],
): Map<Order, Portion[]> {
  const stages = [...periods, ...buckets];
  const next = book.capacity.at(periods.length)!.from;
  const spans = book.capacity.until(stages.at(-1)!.to);
  const hoursBy = (time: number, centre: number): number => {
    const index = stageOf(spans, time);
    const { from, to } = spans[index]!;
    const before = index > 0 ? book.hoursThrough(index - 1)![centre]! : 0;
    return (
      before +
      (book.hoursThrough(index)![centre]! - before) * Math.min(1, (time - from) / (to - from))
    );
  };

  const portions = new Map<Order, Portion[]>();
  const stageFor = ({ order: { due } }: LoadedOrder): number =>
    due > next && buckets.length === 0 ? stages.length : stageOf(stages, due);
  for (const [stage, own] of groupBy(book.orders, stageFor)) {
    const bucket = buckets[stage - periods.length];
    /** By centre, where its hours begin if the bucket's orders are made as late as they can be. */
    const begins = new Map<number, number>();
    for (const { order, load } of own.toSorted((a, b) => b.order.due - a.order.due)) {
      let early = 0;
      for (const [centre, hours] of bucket ? load : []) {
        begins.set(
          centre,
          Math.min(begins.get(centre) ?? Infinity, hoursBy(order.due, centre)) - hours,
        );
        early = Math.max(
          early,
          Math.min(1, (hoursBy(bucket!.from, centre) - begins.get(centre)!) / hours),
        );
      }
      // At a bucket's very end the program sees for itself what does not fit.
      if (bucket && order.due >= bucket.to) early = 0;
      portions.set(
        order,
        [
          { stage: stage - 1, share: early },
          { stage, share: 1 - early },
        ].filter(({ share }) => share > 1e-9),
      );
    }
  }
  return portions;
}
