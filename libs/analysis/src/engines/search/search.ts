import { ensure, sumOf } from '@shiftloop/plant';
import { allPoints, clamped, type Point, pointsIn, type Span, stepsAround } from './lattice';

export interface Score {
  value: number;
  /** How far each requirement is missed, as a share. At 0 or below it is met. */
  misses?: number[];
}

export interface Task {
  spans: Span[];
  start: Point;
  scoreOf(point: Point): Score;
  /** The points that it can afford to score around any one. If there are no more in all, it scores all. */
  effort: number;
}

export interface Found {
  point: Point;
  value: number;
  /** If not, this is the point that came nearest to the requirements. */
  isFeasible: boolean;
  isExhaustive: boolean;
}

type Scored = Required<Score> & { point: Point; miss: number };

const MOST_ROUNDS = 24;

/**
 * The whole numbers with the greatest value that meet the requirements. A climb follows the value
 * less a price for each miss, and the prices rise until nothing is missed: the method of multipliers.
 * Rounding can leave that a little off, so the best point is then set against its neighbours.
 */
export function search(task: Task): Found {
  const searcher = new Searcher(task);
  const isExhaustive = pointsIn(task.spans) <= task.effort;
  if (isExhaustive) for (const point of allPoints(task.spans)) searcher.score(point);
  else {
    const priced = searcher.climbAtPrices();
    for (const start of [priced, searcher.best!]) searcher.polish(start);
  }
  const { point, value, miss } = searcher.best!;
  return { point, value, isFeasible: miss === 0, isExhaustive };
}

class Searcher {
  best?: Scored;
  private readonly known = new Map<string, Scored>();

  constructor(private readonly task: Task) {}

  score(wanted: Point): Scored {
    const point = clamped(wanted, this.task.spans);
    return ensure(this.known, point.join(), () => {
      const { value, misses = [] } = this.task.scoreOf(point);
      const scored = { point, value, misses, miss: sumOf(misses, (one) => Math.max(0, one)) };
      if (!this.best || isBetter(scored, this.best)) this.best = scored;
      return scored;
    });
  }

  climbAtPrices(): Scored {
    let here = this.score(this.task.start);
    const terms = here.misses.map(() => ({ price: 0, stiffness: Math.abs(here.value) || 1 }));
    const priceAt = ({ misses }: Scored, index: number): number =>
      Math.max(0, terms[index]!.price + terms[index]!.stiffness * misses[index]!);
    const meritOf = (scored: Scored): number =>
      terms.reduce(
        (merit, { stiffness }, index) => merit - priceAt(scored, index) ** 2 / (2 * stiffness),
        scored.value,
      );
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const before = here;
      here = this.climb(here, meritOf);
      if (here === before && here.miss === 0) break;
      terms.forEach((term, index) => {
        term.price = priceAt(here, index);
        if (here.misses[index]! > Math.max(0, before.misses[index]! / 2)) term.stiffness *= 3;
      });
    }
    return here;
  }

  polish(here: Scored): void {
    const steps = stepsAround(this.task.spans, this.task.effort);
    for (let before; before !== here;) {
      before = here;
      for (const step of steps) {
        const there = this.score(here.point.map((value, axis) => value + step[axis]!));
        if (isBetter(there, here)) here = there;
      }
    }
  }

  /** Along one axis after another, with strides that double as long as they gain. */
  private climb(here: Scored, meritOf: (scored: Scored) => number): Scored {
    for (let before; before !== here;) {
      before = here;
      for (let axis = 0; axis < here.point.length; axis++)
        for (const way of [1, -1])
          for (let stride = way; ; stride *= 2) {
            const there = this.score(here.point.with(axis, here.point[axis]! + stride));
            if (!(meritOf(there) > meritOf(here))) break;
            here = there;
          }
    }
    return here;
  }
}

/** Of equal points the smaller is better. */
function isBetter(one: Scored, other: Scored): boolean {
  if (one.miss !== other.miss) return one.miss < other.miss;
  if (one.value !== other.value) return one.value > other.value;
  return sumOf(one.point, Number) < sumOf(other.point, Number);
}
