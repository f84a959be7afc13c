import {
  addTo,
  clip,
  contains,
  DAY,
  FOREVER,
  groupBy,
  hoursIn,
  type Interval,
  keyOf,
  sumOf,
} from '@shiftloop/plant';
import { type Bucket, stageOf, type TailBucket } from './book';
import type { Shop, Span } from './capacity';
import { type BookLoad, type LoadedOrder, sumColumns } from './load';

/** Each stretch of the tail is this many times as long as the one before. */
const GROWTH = 2;
/** Buckets that may end at a due time of their own, beyond one for each stretch. */
const DUE_TIMES = 12;
const LEAD_TIMES = 6;
/** Above this many materials the program gets no more buckets than it must have. */
const FEW_MATERIALS = 150;
/** An overloaded book is followed for this long after its last due date, at the most. */
const LONGEST_OVERRUN = 180 * DAY;

/** The spans from the horizon's end until the book is due and done. None if that is within the horizon. */
export function spansOfTail(book: BookLoad, horizon: number, arrivals: number[]): Span[] {
  const { capacity, orders } = book;
  const next = capacity.at(horizon)!.from;
  const lastDue = orders.reduce((last, { order }) => Math.max(last, order.due), next);
  const total = book.totalOf(orders);
  let end = Math.max(lastDue, ...arrivals.map((time) => time + 1));
  for (const [centre, hours] of total.entries()) {
    const isDoneBy = (index: number): boolean => book.hoursThrough(index)![centre]! >= hours - 1e-6;
    if (hours === 0 || isDoneBy(horizon - 1)) continue;
    let last = horizon - 1;
    while (!isDoneBy(last) && (capacity.at(last + 1)?.from ?? Infinity) < lastDue + LONGEST_OVERRUN)
      last++;
    if (book.hoursThrough(last)![centre]! > 0) end = Math.max(end, capacity.at(last)!.to);
  }
  if (end <= next) return [];
  // Some time to be late in, or the last due date would be a wall.
  const count = capacity.until(end).length + horizon;
  return capacity.until(capacity.at(count)?.from ?? FOREVER).slice(horizon);
}

/**
 * Buckets that grow, and that end where it matters most: at the due times with the most work, and
 * where a purchase that waits for the next period would arrive.
 */
export function bucketEnds(
  spans: Span[],
  orders: LoadedOrder[],
  arrivals: number[],
  materials: number,
): number[] {
  const stretches: Interval[] = [];
  for (let first = 0, size = GROWTH; first < spans.length; first += size, size *= GROWTH)
    stretches.push({
      from: stretches.at(-1)?.to ?? spans[0]!.from,
      to: spans[Math.min(first + size, spans.length) - 1]!.to,
    });
  // A time at which the plant is closed is as good as the end of the shift before.
  const open = (time: number): number => Math.min(time, spans[stageOf(spans, time)]!.to);
  const work = new Map<number, number>();
  for (const { order, load } of orders)
    if (order.due > spans[0]!.from) addTo(work, open(order.due), sumOf(load.values(), Number));
  const dueTimes = [...work].sort(([, a], [, b]) => b - a).map(([time]) => time);

  const ends = [
    ...stretches.map(
      ({ from, to }) => dueTimes.find((time) => time > (from + to) / 2 && time <= to) ?? to,
    ),
    ...dueTimes.slice(0, materials <= FEW_MATERIALS ? DUE_TIMES : 0),
    ...arrivals
      .filter((time) => time > spans[0]!.from)
      .slice(0, LEAD_TIMES)
      .map(open),
    spans.at(-1)!.to,
  ];
  return [...new Set(ends)].sort((a, b) => a - b);
}

export function bucketsOf(spans: Span[], ends: number[], { workers, later }: Shop): TailBucket[] {
  const buckets = ends.map((to, index) => {
    const own = spans.flatMap((span) =>
      clip([span], { from: ends[index - 1] ?? 0, to }).map((part) => ({
        span,
        part,
        share: hoursIn([part]) / hoursIn([span]),
      })),
    );
    const from = own[0]!.part.from;
    const total = (key: 'workerHours' | 'skillHours' | 'machineHours'): number[] =>
      sumColumns(
        own.map(({ span, share }) => span[key].map((hours) => hours * share)),
        spans[0]![key].length,
      );
    const people = total('workerHours').map((hours, worker) => ({
      hours,
      skills: workers[worker]!.tenures.filter((tenure) => contains(tenure, (from + to) / 2)).map(
        ({ skill }) => skill,
      ),
    }));
    return {
      from,
      to,
      periods: sumOf(own, ({ span, share }) => span.periods * share),
      crews: crewsOf(people),
      skillHours: total('skillHours'),
      machineHours: total('machineHours'),
      capacityHours:
        (later.plant.control.capacityHours ?? Infinity) * sumOf(own, ({ share }) => share),
    };
  });
  return buckets.map((bucket, index) => ({
    ...bucket,
    weight: (bucket.periods + (buckets[index + 1] ?? bucket).periods) / 2,
  }));
}

export function crewsOf(people: Bucket['crews']): Bucket['crews'] {
  const working = people.filter(({ hours }) => hours > 0);
  return [...groupBy(working, ({ skills }) => keyOf(...skills)).values()].map((crew) => ({
    skills: crew[0]!.skills,
    hours: sumOf(crew, ({ hours }) => hours),
  }));
}
