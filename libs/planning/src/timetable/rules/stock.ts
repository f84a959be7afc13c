import type { Move, Operation } from '../../problem/problem';
import { intakeOf, type Progression } from '../../problem/runs';

/** The stock of one material through a period. It is linear between its times, and never changes. */
export class StockCurve {
  constructor(
    private readonly opening: number,
    private readonly times: number[] = [],
    /** The level just before each time, and at it. */
    private readonly before: number[] = [],
    private readonly after: number[] = [],
  ) {}

  /** What is left once all has come and gone. */
  get closing(): number {
    return this.after.at(-1) ?? this.opening;
  }

  /** `moves` come in order of time, and do not overlap. */
  with(moves: Move[], factor: number): StockCurve {
    const [times, before, after]: [number[], number[], number[]] = [[], [], []];
    let [own, next, moved] = [0, 0, 0];
    for (let time = -Infinity; ;) {
      const move = moves[next];
      time = Math.min(
        this.times[own] ?? Infinity,
        move ? (move.from > time ? move.from : move.to) : Infinity,
      );
      if (time === Infinity) return new StockCurve(this.opening, times, before, after);
      const isOwn = this.times[own] === time;
      const level = isOwn ? this.before[own]! : this.levelBefore(own, time);
      const ramp =
        move && move.from < time ? (move.quantity * (time - move.from)) / (move.to - move.from) : 0;
      times.push(time);
      before.push(level + factor * (moved + ramp));
      const wasUnderWay = move !== undefined && move.to > time;
      for (; moves[next]?.to === time; next++) moved += moves[next]!.quantity;
      after.push(
        (isOwn ? this.after[own++]! : level) + factor * (moved + (wasUnderWay ? ramp : 0)),
      );
    }
  }

  /** From this time on there is never less than a quantity. */
  timeOf(quantity: number): number {
    const { times, before, after } = this;
    const enough = quantity - toleranceFor(quantity);
    if (this.closing < enough) return Infinity;
    for (let index = times.length - 1; index >= 0; index--) {
      if (before[index]! < enough) return times[index]!;
      const earlier = after[index - 1] ?? Infinity;
      if (earlier < enough)
        return (
          times[index]! -
          ((times[index]! - times[index - 1]!) * (before[index]! - enough)) /
            (before[index]! - earlier)
        );
    }
    return -Infinity;
  }

  /** The earliest start of some uses, timed from 0, that leaves enough for all that are in the curve already. */
  earliestFor(uses: Move[], factor: number): number {
    let [start, taken] = [-Infinity, 0];
    for (const { from, to, quantity } of uses) {
      const amount = quantity * factor;
      start = Math.max(start, this.timeOf(taken + amount) - to);
      for (let index = 0; to > from && index < this.times.length; index++) {
        const level =
          Math.min(this.before[index]!, this.after[index]!) + toleranceFor(taken + amount);
        if (level < taken + amount)
          start = Math.max(
            start,
            this.times[index]! - from - (Math.max(0, level - taken) / amount) * (to - from),
          );
      }
      taken += amount;
    }
    return start;
  }

  /** At a time between two of its own, of which `index` is the later. */
  private levelBefore(index: number, time: number): number {
    const { times, before, after } = this;
    if (index === 0 || index === times.length) return after[index - 1] ?? this.opening;
    const share = (time - times[index - 1]!) / (times[index]! - times[index - 1]!);
    return after[index - 1]! + share * (before[index]! - after[index - 1]!);
  }
}

function toleranceFor(quantity: number): number {
  return 1e-7 + 1e-9 * quantity;
}

/** The units for which the inputs will ever be there. One curve stands for each input. */
export function unitsSupplied({ inputs, rate, isWhole }: Operation, curves: StockCurve[]): number {
  let units = Infinity;
  for (const [index, { perHour }] of inputs.entries())
    units = Math.min(
      units,
      (Math.max(0, curves[index]!.closing + (isWhole ? 5e-8 : 0)) * rate) / perHour,
    );
  return isWhole ? Math.floor(units) : units;
}

/** When a run that is timed from 0 can start, as far as its inputs go. */
export function suppliedFrom(operation: Operation, curves: StockCurve[], run: Progression): number {
  const { inputs, rate } = operation;
  if (inputs.length === 0) return -Infinity;
  const uses = intakeOf(operation, run);
  return Math.max(
    ...inputs.map(({ perHour }, index) => curves[index]!.earliestFor(uses, perHour / rate)),
  );
}

export function afterIntake(
  operation: Operation,
  curves: StockCurve[],
  run: Progression,
): StockCurve[] {
  const uses = curves.length > 0 ? intakeOf(operation, run) : [];
  return curves.map((curve, index) =>
    curve.with(uses, -operation.inputs[index]!.perHour / operation.rate),
  );
}
