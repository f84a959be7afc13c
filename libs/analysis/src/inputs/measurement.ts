import { InvalidInput } from '@shiftloop/plant';
import { estimateRatio } from '../engines/simulator/estimate';

export const FEWEST_OBSERVATIONS = 10;

export interface Measurement {
  value: number;
  /** With 95% confidence. */
  interval: [number, number];
  observations: number;
  /** What was counted. */
  basis: string;
  warnings?: string[];
}

/** `what` names the observations, as in "repairs of saw". */
export function needEnough(count: number, what: string): void {
  if (count < FEWEST_OBSERVATIONS)
    throw new InvalidInput([
      `the log has too few ${what}: ${count}, where an estimate needs ${FEWEST_OBSERVATIONS}`,
    ]);
}

/** One total over another. The interval is even on a scale of logarithms, so it stays above 0. */
export function measureRatio<T>(
  items: T[],
  what: string,
  aboveOf: (item: T) => number,
  belowOf: (item: T) => number = () => 1,
): Measurement {
  needEnough(items.length, what);
  const { mean, halfWidth } = estimateRatio(items, aboveOf, belowOf);
  const factor = Math.exp(halfWidth / mean);
  if (!(mean > 0 && mean * factor < Infinity))
    throw new InvalidInput([`the log's ${items.length} ${what} add up to no time or no amount`]);
  return {
    value: mean,
    interval: [mean / factor, mean * factor],
    observations: items.length,
    basis: what,
  };
}

/** In another unit, or as its inverse. */
export function converted(measured: Measurement, convert: (value: number) => number): Measurement {
  const [one, other] = measured.interval.map(convert) as [number, number];
  return {
    ...measured,
    value: convert(measured.value),
    interval: [Math.min(one, other), Math.max(one, other)],
  };
}
