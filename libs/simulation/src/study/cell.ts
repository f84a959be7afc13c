import { sumOf } from '@shiftloop/plant';
import type { Metrics } from '../simulator/metrics';
import { bootstrapInterval } from '../statistics/paired';
import { mean, median, standardDeviation } from '../statistics/summaries';
import type { TrialResult } from './trial';

interface Labels {
  scenario: string;
  policy: string;
  /** For a static plan, the start that proved best. */
  fromShift?: number;
}

const AVERAGED = [
  'backlogCost',
  'holdingCost',
  'productionCost',
  'trainingCost',
  'tradeCost',
  'service',
  'totalBacklog',
  'peakBacklog',
  'trainingHours',
  'recertifications',
  'newCertificates',
  'meanSkillGapCost',
] as const;

/** One policy in one scenario. Figures are means over the seeds, and the counts of faults are totals. */
export interface Cell
  extends
    Labels,
    Pick<
      Metrics,
      (typeof AVERAGED)[number] | 'fallbacks' | 'timeouts' | 'correctedActions' | 'medianSolveMs'
    > {
  meanCost: number;
  costSd: number;
  /** The 95% bootstrap interval of `meanCost`. */
  costInterval: [number, number];
  /** With its 95% bootstrap interval. Null without a reference schedule. */
  excessCostPerHour: number | null;
  excessInterval: [number, number] | null;
  recoveryRate: number | null;
  /** Over the seeds that recovered. */
  recoveryShifts: number | null;
  backlogByShift: number[];
  /** The first few corrected actions, with what was wrong. */
  corrections: TrialResult['corrections'];
  /** A few bad runs can carry a mean. */
  medianCost: number;
  medianExcessCostPerHour: number | null;
}

type Figure = { [Key in keyof Metrics]: Metrics[Key] extends number ? Key : never }[keyof Metrics];

const MOST_CORRECTIONS_SHOWN = 20;

export function cellOf(labels: Labels, results: TrialResult[]): Cell {
  const all = (key: Figure): number[] => results.map(({ metrics }) => metrics[key]);
  const means = <Key extends Figure>(...keys: Key[]): Record<Key, number> =>
    Object.fromEntries(keys.map((key) => [key, mean(all(key))])) as Record<Key, number>;
  const excesses = results.flatMap(({ metrics }) => metrics.excessCostPerHour ?? []);
  const meanIfKnown = (key: 'recovered' | 'recoveryShifts'): number | null => {
    const known = results.map(({ metrics }) => metrics[key]).filter((value) => value !== null);
    return known.length > 0 ? mean(known.map(Number)) : null;
  };
  return {
    ...labels,
    meanCost: mean(all('cost')),
    costSd: standardDeviation(all('cost')),
    costInterval: bootstrapInterval(all('cost')),
    ...means(...AVERAGED),
    excessCostPerHour: excesses.length > 0 ? mean(excesses) : null,
    excessInterval: excesses.length > 0 ? bootstrapInterval(excesses) : null,
    recoveryRate: meanIfKnown('recovered'),
    recoveryShifts: meanIfKnown('recoveryShifts'),

    fallbacks: sumOf(all('fallbacks'), Number),
    timeouts: sumOf(all('timeouts'), Number),
    correctedActions: sumOf(all('correctedActions'), Number),
    medianSolveMs: median(all('medianSolveMs')),
    backlogByShift: results[0]!.backlogByShift.map((_, shift) =>
      mean(results.map(({ backlogByShift }) => backlogByShift[shift]!)),
    ),
    corrections: results.flatMap(({ corrections }) => corrections).slice(0, MOST_CORRECTIONS_SHOWN),
    medianCost: median(all('cost')),
    medianExcessCostPerHour: excesses.length > 0 ? median(excesses) : null,
  };
}
