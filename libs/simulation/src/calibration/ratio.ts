import { sumOf } from '@shiftloop/plant';
import { errorOfRatio } from '../statistics/summaries';
import type { Verdict } from './finding';

export const FEWEST_REPORTS = 10;
/** A smaller difference is not worth a change, however certain it is. */
const LEAST_DIFFERENCE = 0.03;
/** Wider than the usual 2, since samples are small and a plant has many operations. */
const STANDARD_ERRORS = 2.5;
const WIDEST_MARGIN = 0.5;

/** One total over another, such as units over hours. */
export interface Ratio {
  above: number;
  below: number;
  value: number;
  /** How far off it may be, as a share of the value. */
  margin: number;
  sample: number;
}

export function ratioOf<T>(
  items: T[],
  aboveOf: (item: T) => number,
  belowOf: (item: T) => number,
): Ratio {
  const [above, below] = [sumOf(items, aboveOf), sumOf(items, belowOf)];
  const [value, sample] = [above / below, items.length];
  const margin = (STANDARD_ERRORS * errorOfRatio(items, aboveOf, belowOf)) / value;
  return { above, below, value, sample, margin: Number.isNaN(margin) ? Infinity : margin };
}

function isSolid({ sample, margin }: Ratio): boolean {
  return sample >= FEWEST_REPORTS && margin <= WIDEST_MARGIN;
}

export function areApart(one: Ratio, other: Ratio): boolean {
  const doubt = Math.hypot(one.margin * one.value, other.margin * other.value);
  const least = LEAST_DIFFERENCE * other.value;
  return (
    isSolid(one) && isSolid(other) && Math.abs(one.value - other.value) > Math.max(doubt, least)
  );
}

export function isClose(inFile: number, inLog: number): boolean {
  return Math.abs(inLog - inFile) <= LEAST_DIFFERENCE * inFile;
}

/** `inLog` is the ratio as it would be written. */
export function verdictOn(inFile: number, inLog: number, ratio: Ratio): Verdict {
  if (isClose(inFile, inLog)) return 'confirmed';
  const isBeyondDoubt = Math.abs(ratio.value - inFile) > ratio.margin * ratio.value;
  return isSolid(ratio) && isBeyondDoubt ? 'changed' : 'thin';
}

export function marginText({ margin, sample }: Ratio): string {
  if (sample < FEWEST_REPORTS) return `fewer than ${FEWEST_REPORTS} reports`;
  return margin > 1 ? 'give or take over 100%' : `give or take ${Math.round(margin * 100)}%`;
}
