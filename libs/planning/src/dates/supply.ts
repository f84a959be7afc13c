import { addTo, clip, ensure, type Interval, QUANTITY_TOLERANCE, sumOf } from '@shiftloop/plant';
import type { Order } from '../problem/book/book';

/** Some work, and who took what it made. */
export class Run {
  /** By output, in the order in which it was taken. Ranges are shares of the run. */
  readonly uses = new Map<number, Use[]>();
}

/** An order, or a share of a later run. Nobody takes what is only forecast. */
export type User = { order: Order } | { run: Run; range: Interval };
export type Use = Interval & { user: User };

/** Goods that come evenly over some time, or at once if it has no length. */
export interface Lot extends Interval {
  quantity: number;
  run?: Run;
  /** All that its run makes of the material, if that is more. */
  whole?: number;
  /** It comes in time only if its steps run side by side, which a timetable may not manage. */
  isTight?: boolean;
}

/** A stretch in which the same lots flow. */
interface Slice extends Interval {
  quantity: number;
  taken: number;
  lots: { lot: Lot; share: number }[];
}

/** All of one material that is there or coming. What came first is taken first. */
export class Supply {
  private readonly slices: Slice[] = [];
  private next = 0;

  constructor(private readonly material: number) {}

  /** They may overlap in time, and come after all earlier ones. */
  add(lots: Lot[]): void {
    const real = lots.filter(({ quantity }) => quantity > 0);
    const times = [...new Set(real.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
    const slice = (from: number, to: number, parts: [Lot, number][]): void => {
      const quantity = sumOf(parts, ([, part]) => part);
      if (quantity > 0)
        this.slices.push({
          from,
          to,
          quantity,
          taken: 0,
          lots: parts.map(([lot, part]) => ({ lot, share: part / quantity })),
        });
    };
    times.forEach((from, index) => {
      const to = times[index + 1] ?? from;
      slice(
        from,
        from,
        real
          .filter((lot) => lot.from === from && lot.to === from)
          .map((lot) => [lot, lot.quantity]),
      );
      slice(
        from,
        to,
        real
          .filter((lot) => lot.from <= from && from < lot.to)
          .map((lot) => [lot, (lot.quantity * (to - from)) / (lot.to - lot.from)]),
      );
    });
  }

  /** What has not been taken of that which is there by a time. */
  left(by = Infinity): number {
    let total = 0;
    for (let index = this.next; (this.slices[index]?.to ?? NaN) <= by; index++)
      total += this.slices[index]!.quantity - this.slices[index]!.taken;
    return total;
  }

  /** Takes as much as there is of a quantity, and returns when each part of it is there. */
  take(quantity: number, user?: User): Lot[] {
    const parts: Lot[] = [];
    let left = quantity;
    while (left > QUANTITY_TOLERANCE && this.next < this.slices.length) {
      const slice = this.slices[this.next]!;
      const part = Math.min(left, slice.quantity - slice.taken);
      const timeNow = (): number =>
        slice.from + ((slice.to - slice.from) * slice.taken) / slice.quantity;
      const from = timeNow();
      slice.taken += part;
      parts.push({
        from,
        to: timeNow(),
        quantity: part,
        isTight: slice.lots.some(({ lot }) => lot.isTight),
      });
      const range = { from: 1 - left / quantity, to: 1 - (left - part) / quantity };
      for (const { lot, share } of slice.lots)
        if (lot.run)
          this.note(
            lot.run,
            (part * share) / (lot.whole ?? lot.quantity),
            user && 'run' in user ? { ...user, range } : user,
          );
      left -= part;
      if (slice.quantity - slice.taken < QUANTITY_TOLERANCE / 10) this.next++;
    }
    return parts;
  }

  private note(run: Run, share: number, user?: User): void {
    const uses = ensure(run.uses, this.material, () => []);
    const from = uses.at(-1)?.to ?? 0;
    if (user) uses.push({ from, to: from + share, user });
  }
}

/** Runs that feed each other within a period could otherwise be followed for ever. */
const DEEPEST_BILL = 60;

/** The share of a run that each order takes, through every later run. */
export function ordersServedBy(
  run: Run,
  range: Interval = { from: 0, to: 1 },
  depth = 0,
): Map<Order, number> {
  const shares = new Map<Order, number>();
  for (const use of depth < DEEPEST_BILL ? [...run.uses.values()].flat() : []) {
    const [part] = clip([use], range);
    if (!part) continue;
    const { user } = use;
    if ('order' in user) {
      addTo(shares, user.order, part.to - part.from);
      continue;
    }
    const scale = (user.range.to - user.range.from) / (use.to - use.from);
    const later = {
      from: user.range.from + (part.from - use.from) * scale,
      to: user.range.from + (part.to - use.from) * scale,
    };
    for (const [order, share] of ordersServedBy(user.run, later, depth + 1))
      addTo(shares, order, share / scale);
  }
  // Several outputs of one run can go to different orders.
  const excess = Math.max(1, sumOf(shares.values(), Number) / (range.to - range.from));
  return new Map([...shares].map(([order, share]) => [order, share / excess]));
}
