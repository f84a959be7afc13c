import { Random } from '@shiftloop/plant';
import { mean, quantile } from './summaries';

export interface PairedComparison {
  /** Seeds on which the first policy cost less, more, or the same. */
  wins: number;
  losses: number;
  ties: number;
  /** Exact and two-sided, with ties left out. */
  signTestP: number;
  /** The first policy's cost less the second's. */
  meanDifference: number;
  relativeDifference: number;
  /** The 95% percentile bootstrap interval of `meanDifference`. */
  interval: [number, number];
}

const RESAMPLES = 10_000;
/** Costs this close, as a share, differ only by rounding. */
const TIE = 1e-6;

export function comparePaired(first: number[], second: number[]): PairedComparison {
  const differences = first.map((cost, seed) => cost - second[seed]!);
  const decided = differences.filter(
    (difference, seed) => Math.abs(difference) > TIE * Math.abs(second[seed]!),
  );
  const wins = decided.filter((difference) => difference < 0).length;
  const losses = decided.length - wins;
  return {
    wins,
    losses,
    ties: differences.length - decided.length,
    signTestP: signTest(wins, losses),
    meanDifference: mean(differences),
    relativeDifference: mean(differences) / (Math.abs(mean(second)) || 1),
    interval: bootstrapInterval(differences),
  };
}

export function signTest(wins: number, losses: number): number {
  const trials = wins + losses;
  let tail = 0;
  // In logarithms, because 2 ** -trials underflows.
  for (let count = 0, logTerm = -trials * Math.LN2; count <= Math.min(wins, losses); count++) {
    tail += Math.exp(logTerm);
    logTerm += Math.log((trials - count) / (count + 1));
  }
  return Math.min(1, 2 * tail);
}

export function bootstrapInterval(values: number[]): [number, number] {
  const random = new Random(1, 'bootstrap');
  const means = Array.from({ length: RESAMPLES }, () =>
    mean(values.map(() => random.pick(values)!)),
  );
  return [quantile(means, 0.025), quantile(means, 0.975)];
}
