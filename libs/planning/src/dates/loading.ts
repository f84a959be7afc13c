import { ensure, HOUR, piecesIn, QUANTITY_TOLERANCE, sumOf } from '@shiftloop/plant';
import type { Step } from '../problem/book/book';
import { meanSlowness, netPerHour, type Requirement } from '../problem/book/steps';
import type { Move, Problem } from '../problem/problem';
import { wholeSlotsMs } from './progress';
import { LEAST_MS, type ShiftBook } from './shift-book';
import type { ShiftBooks } from './shift-books';
import type { Sources } from './sources';
import type { Lot, Supply, User } from './supply';

/** The goods that one order has of a material, in order of time. */
type Stream = Lot[];

/** Books what the horizon leaves undone into the later shifts, one order after another, each as early as it can. */
export class Loading {
  /** By step, the first shift that may still have room for it. */
  private readonly open = new Map<Step, number>();
  /** By material, the next shift in which it can be bought, and how much has been bought in that. */
  private readonly buying = new Map<number, { shift: number; bought: number }>();

  constructor(
    private readonly problem: Problem,
    private readonly books: ShiftBooks,
    private readonly supplies: Supply[],
    private readonly sources: Sources,
  ) {}

  /** Returns the goods as they become ready, or undefined if they never can. */
  load(material: number, quantity: number, due: number, user?: User): Stream | undefined {
    const { sources, supplies } = this;
    const usable = (one: number): number =>
      supplies[one]!.left(
        sources.canGet(one) ? Math.max(due, sources.earliestArrival(one)) : Infinity,
      );
    const trial = sources.canGetAllOf(material)
      ? []
      : sources.routing.explode(material, quantity, (one, wanted) => Math.min(wanted, usable(one)));
    if (trial.some((need) => !sources.canMake(need.step) && !sources.canBuy(need.material)))
      return undefined;

    const streams = new Map<number, Stream>();
    const needs = sources.routing.explode(material, quantity, (one, wanted) => {
      const taken = Math.min(wanted, usable(one));
      streams.set(one, supplies[one]!.take(taken, user));
      return taken;
    });
    const first = this.firstShift(due);
    for (const need of needs.reverse()) {
      const lots = sources.canMake(need.step)
        ? this.make(need, streams, first)
        : this.buy(need, first);
      if (!lots) return undefined;
      streams.set(
        need.material,
        [...(streams.get(need.material) ?? []), ...lots].sort((a, b) => a.to - b.to),
      );
    }
    return streams.get(material) ?? [];
  }

  /** A policy that sees only its horizon starts nothing before it comes into view. */
  private firstShift(due: number): number {
    const { terms, periods } = this.problem;
    const shifts = new Set(this.problem.shifts).size - 1;
    return Math.max(periods.length, terms.orderBook ? 0 : this.books.indexAt(due - 1) - shifts + 1);
  }

  private make(
    { material, missing, step: preferred }: Requirement,
    streams: Map<number, Stream>,
    first: number,
  ): Stream | undefined {
    const steps = this.sources.alternativesTo(preferred!, material);
    const inputs = preferred!.inputs
      .filter((input) => input.material !== material)
      .map((input) => ({
        stream: streams.get(input.material) ?? [],
        perUnit: input.perHour / netPerHour(preferred!, material),
      }));
    const lots: Stream = [];
    let left = missing;
    /** By step: whether its machine is set up, and the part of a lot that it has made. */
    const [prepared, begun] = [new Set<Step>(), new Map<Step, number>()];
    for (let index = first; left > QUANTITY_TOLERANCE; index++) {
      const waitsFor = Math.max(0, ...inputs.map(({ stream }) => stream[0]?.to ?? 0));
      index = Math.max(
        index,
        Math.min(...steps.map((step) => this.firstOpen(step))),
        this.books.indexAt(waitsFor - 1),
      );
      const book = this.books.at(index);
      if (!book) return undefined;

      for (const step of steps) {
        // An input whose stream has ended was short only by rounding, or is recycled.
        const possible = Math.min(
          left,
          ...inputs.map(({ stream, perUnit }) =>
            stream.length > 0
              ? quantityBy(stream, book.time[step.lot > 0 || step.outside ? 'from' : 'to']) /
                perUnit
              : Infinity,
          ),
        );
        const time = possible > 0 && this.book(book, step, material, possible, prepared);
        if (!time) continue;
        const { quantity } = time;
        const supplied = Math.max(
          0,
          ...inputs.map(({ stream, perUnit }) => takeFrom(stream, quantity * perUnit)),
        );
        const inTurn = Math.max(time.to, supplied + time.to - time.from);
        const to = Math.min(book.time.to, inTurn) + step.waitMs;
        const lot = (step.lot * netPerHour(step, material)) / step.rate;
        const made = quantity + (begun.get(step) ?? 0);
        const handedOn =
          lot > 0 && left - quantity > QUANTITY_TOLERANCE ? piecesIn(made / lot) * lot : made;
        begun.set(step, made - handedOn);
        if (handedOn > 0)
          lots.push({
            from: to,
            to,
            quantity: handedOn,
            isTight: inTurn > book.time.to + LEAST_MS,
          });
        left -= quantity;
      }
    }
    const rest = sumOf(begun.values(), Number);
    if (rest > 0) lots.at(-1)!.quantity += rest;
    return lots;
  }

  /** Books as much as fits of a quantity, with a set-up before a step's first work. */
  private book(
    book: ShiftBook,
    step: Step,
    material: number,
    wanted: number,
    prepared: Set<Step>,
  ): Move | undefined {
    const { from, to } = book.time;
    if (step.outside)
      return step.outside.from > from ? undefined : { from, to: from, quantity: wanted };
    const rate = netPerHour(step, material) / meanSlowness(step);
    const grid = step.batch ? step.batch.hours * HOUR : this.problem.slotMs;
    // Several people cannot share one piece.
    const most =
      step.lot > 0
        ? Math.ceil((wanted * step.rate) / netPerHour(step, material) - 1e-6) * (to - from)
        : Infinity;
    const setUp =
      step.setupHours > 0 &&
      !prepared.has(step) &&
      book.book({ ...step, people: Math.max(1, step.people) }, wholeSlotsMs(step.setupHours, grid));
    if (setUp) prepared.add(step);
    const time = book.book(
      step,
      Math.min(most, Math.max(LEAST_MS, wholeSlotsMs(wanted / rate, grid))),
    );
    return (
      time && { from: time.from, to: time.to, quantity: Math.min(wanted, (time.ms / HOUR) * rate) }
    );
  }

  private firstOpen(step: Step): number {
    if (step.outside) return this.problem.periods.length;
    let index = this.open.get(step) ?? this.problem.periods.length;
    while (this.books.at(index)?.hasRoom(step) === false) index++;
    this.open.set(step, index);
    return index;
  }

  private buy({ material, missing }: Requirement, first: number): Stream | undefined {
    const { purchaseLimit: limit, outage } = this.problem.materials[material]!;
    const cursor = ensure(this.buying, material, () => ({
      shift: this.books.indexAt(Math.max(this.problem.later.from, outage?.until ?? 0)),
      bought: 0,
    }));
    if (cursor.shift < first) Object.assign(cursor, { shift: first, bought: 0 });
    const lots: Stream = [];
    for (let left = missing; left > QUANTITY_TOLERANCE;) {
      const book = this.books.at(cursor.shift);
      if (!book) return undefined;
      const arrives = this.sources.arrivalOf(material, book.time.from);
      const quantity = Math.min(left, limit - cursor.bought);
      lots.push({ from: arrives, to: arrives, quantity });
      left -= quantity;
      cursor.bought += quantity;
      if (cursor.bought >= limit - QUANTITY_TOLERANCE)
        Object.assign(cursor, { shift: cursor.shift + 1, bought: 0 });
    }
    return lots;
  }
}

function quantityBy(stream: Stream, time: number): number {
  return sumOf(stream, ({ to, quantity }) => (to <= time ? quantity : 0));
}

/** Returns when the last of it is there. */
function takeFrom(stream: Stream, quantity: number): number {
  let [left, time] = [quantity, 0];
  while (stream.length > 0 && left > 0) {
    const lot = stream[0]!;
    const part = Math.min(left, lot.quantity);
    [left, time] = [left - part, lot.to];
    if ((lot.quantity -= part) < QUANTITY_TOLERANCE) stream.shift();
  }
  return time;
}
