import { sumOf } from '@shiftloop/plant';

export function mean(values: number[]): number {
  return sumOf(values, Number) / values.length;
}

/** Of a sample; 0 for a single value. */
export function standardDeviation(values: number[]): number {
  const centre = mean(values);
  return Math.sqrt(
    sumOf(values, (value) => (value - centre) ** 2) / Math.max(1, values.length - 1),
  );
}

/** The standard error of one total over another. It is the jackknife's, so one odd item makes it large. */
export function errorOfRatio<T>(
  items: T[],
  aboveOf: (item: T) => number,
  belowOf: (item: T) => number,
): number {
  const [above, below] = [sumOf(items, aboveOf), sumOf(items, belowOf)];
  const withoutEach = items.map((item) => (above - aboveOf(item)) / (below - belowOf(item)));
  return (standardDeviation(withoutEach) * (items.length - 1)) / Math.sqrt(items.length);
}

export function quantile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const place = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)]!, sorted[Math.ceil(place)]!];
  return below + (above - below) * (place % 1);
}

export function median(values: number[]): number {
  return quantile(values, 0.5);
}
