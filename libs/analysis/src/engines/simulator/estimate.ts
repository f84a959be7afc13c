import { sumOf } from '@shiftloop/plant';
import { errorOfRatio } from '@shiftloop/simulation';
import { jStat } from 'jstat';
import { range } from '../numbers';

/** A simulated figure. Its 95% interval reaches `halfWidth` to either side. */
export interface Estimate {
  mean: number;
  halfWidth: number;
}

/** A run is cut into this many stretches, which are long enough to count as independent. */
export const BATCHES = 20;

/** How many standard errors a 95% interval reaches. */
export function reachOf(sampleSize: number): number {
  return jStat.studentt.inv(0.975, sampleSize - 1);
}

/** One total over another, such as parts over time. */
export function estimateRatio<T>(
  samples: T[],
  aboveOf: (sample: T) => number,
  belowOf: (sample: T) => number = () => 1,
): Estimate {
  return {
    mean: sumOf(samples, aboveOf) / sumOf(samples, belowOf),
    halfWidth: reachOf(samples.length) * errorOfRatio(samples, aboveOf, belowOf),
  };
}

/** The same for the stretches of one run, whose number is a multiple of `BATCHES`. */
export function estimateInBatches<T>(
  stretches: T[],
  aboveOf: (stretch: T) => number,
  belowOf: (stretch: T) => number,
): Estimate {
  const length = stretches.length / BATCHES;
  return estimateRatio(
    range(BATCHES).map((batch) => stretches.slice(batch * length, (batch + 1) * length)),
    (batch) => sumOf(batch, aboveOf),
    (batch) => sumOf(batch, belowOf),
  );
}
