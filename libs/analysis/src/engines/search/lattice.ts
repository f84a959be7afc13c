import { sumOf } from '@shiftloop/plant';
import { combinations, range } from '../numbers';

export type Point = readonly number[];

/** The whole numbers that one coordinate may take. */
export interface Span {
  low: number;
  high: number;
}

const WIDEST = 12;

export function pointsIn(spans: Span[]): number {
  return spans.reduce((count, { low, high }) => count * (high - low + 1), 1);
}

export function allPoints(spans: Span[]): Point[] {
  return combinations(spans.map(({ low, high }) => range(high - low + 1, low)));
}

export function clamped(point: Point, spans: Span[]): Point {
  return point.map((value, axis) => Math.min(spans[axis]!.high, Math.max(spans[axis]!.low, value)));
}

/**
 * Steps to a point's neighbours: the largest cube of at most `most` points. With too many axes for
 * any cube, they are those along one axis, along two in opposite ways, and along three in a row.
 */
export function stepsAround(spans: Span[], most: number): Point[] {
  const axes = range(spans.length).filter((axis) => spans[axis]!.low < spans[axis]!.high);
  const cube = (along: number[], radius: number): Point[] =>
    allPoints(
      spans.map((_, axis) =>
        along.includes(axis) ? { low: -radius, high: radius } : { low: 0, high: 0 },
      ),
    );
  const radius = Math.min(WIDEST, Math.floor((most ** (1 / axes.length) - 1) / 2 + 1e-9));
  const lengthOf = (step: Point): number => sumOf(step, Math.abs);
  const steps =
    radius > 0
      ? cube(axes, radius)
      : [
          ...axes.flatMap((_, first) => cube(axes.slice(first, first + 3), 1)),
          ...combinations([axes, axes]).map(([up, down]) =>
            spans.map((_, axis) => Number(axis === up) - Number(axis === down)),
          ),
        ];
  return steps.sort((a, b) => lengthOf(a) - lengthOf(b));
}
