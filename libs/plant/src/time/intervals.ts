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
  const parts: Interval[] = [];
  for (const interval of intervals) {
    const from = Math.max(interval.from, bounds.from);
    const to = Math.min(interval.to, bounds.to);
    if (from < to) parts.push({ from, to });
  }
  return parts;
}

export function intersect(first: readonly Interval[], second: readonly Interval[]): Interval[] {
  const parts: Interval[] = [];
  for (const bounds of second) parts.push(...clip(first, bounds));
  return parts;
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

/** The index of the first that ends after a time, or their number if none does. */
export function firstEndingAfter(intervals: readonly Interval[], time: number): number {
  let [low, high] = [0, intervals.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (intervals[middle]!.to > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Sorted, with those that touch or overlap made one. */
export function joined(intervals: readonly Interval[]): Interval[] {
  const all: Interval[] = [];
  for (const { from, to } of intervals.toSorted((a, b) => a.from - b.from)) {
    const last = all.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else all.push({ from, to });
  }
  return all;
}
