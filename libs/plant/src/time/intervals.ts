import { FOREVER, HOUR, parseInstant } from './instant';

/** Includes `from` and excludes `to`. Lists of intervals are sorted and do not overlap. */
export interface Interval {
  from: number;
  to: number;
}

export function parseInterval({ from, to }: { from: string; to?: string }): Interval {
  return { from: parseInstant(from), to: to === undefined ? FOREVER : parseInstant(to) };
}

export function contains({ from, to }: Interval, time: number): boolean {
  return from <= time && time < to;
}

export function overlap(a: Interval, b: Interval): boolean {
  return a.from < b.to && b.from < a.to;
}

export function clip(intervals: readonly Interval[], bounds: Interval): Interval[] {
  return intervals
    .map(({ from, to }) => ({ from: Math.max(from, bounds.from), to: Math.min(to, bounds.to) }))
    .filter(({ from, to }) => from < to);
}

export function intersect(first: readonly Interval[], second: readonly Interval[]): Interval[] {
  return second.flatMap((bounds) => clip(first, bounds));
}

/** `holes` may overlap and come in any order. */
export function subtract(intervals: readonly Interval[], holes: readonly Interval[]): Interval[] {
  let rest = [...intervals];
  for (const hole of holes) {
    rest = [
      ...clip(rest, { from: -Infinity, to: hole.from }),
      ...clip(rest, { from: hole.to, to: Infinity }),
    ];
  }
  return rest;
}

export function hoursIn(intervals: readonly Interval[]): number {
  return intervals.reduce((total, { from, to }) => total + (to - from), 0) / HOUR;
}
