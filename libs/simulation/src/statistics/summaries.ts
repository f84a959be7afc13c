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

export function quantile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const place = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)]!, sorted[Math.ceil(place)]!];
  return below + (above - below) * (place % 1);
}

export function median(values: number[]): number {
  return quantile(values, 0.5);
}
