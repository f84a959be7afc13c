import { groupBy } from '@shiftloop/plant';
import type { Scenario } from '../scenarios/scenario';
import { comparePaired, type PairedComparison } from '../statistics/paired';
import { mean } from '../statistics/summaries';
import { type Cell, cellOf } from './cell';
import { DEFAULT_STUDY_POLICIES, type PolicySettings, settingsOf } from './study-policies';
import type { TrialResult, TrialRunner } from './trial';

export interface StudyDesign {
  scenarios: Scenario[];
  /** By default each scenario's own. */
  policies?: string[];
  seeds: number[];
}

export interface Comparison extends PairedComparison {
  scenario: string;
  policy: string;
  against: string;
}

export interface StudyResult {
  seeds: number[];
  scenarios: { id: string; description?: string }[];
  cells: Cell[];
  comparisons: Comparison[];
  episodes: ({ scenario: string; policy: string; seed: number } & TrialResult['metrics'])[];
}

/** A static plan is tried at this many start shifts, on this many seeds, and keeps the best. */
const TIMINGS = 14;
const TIMING_SEEDS = 3;

export function countTrials(design: StudyDesign): number {
  const { length: seeds } = design.seeds;
  return pairsOf(design).reduce(
    (count, { scenario, settings }) =>
      count + seeds + timingsOf(scenario, settings).length * Math.min(seeds, TIMING_SEEDS),
    0,
  );
}

/** Hands all trials to `run` at once. The result does not depend on the order in which they end. */
export async function runStudy(design: StudyDesign, run: TrialRunner): Promise<StudyResult> {
  const { seeds } = design;
  const outcomes = await Promise.all(
    pairsOf(design).map(async ({ scenario, policy, settings }) => {
      const runOn = (chosen: number[], tuned: PolicySettings): Promise<TrialResult[]> =>
        Promise.all(chosen.map((seed) => run({ scenario, settings: tuned, seed })));
      const timings = timingsOf(scenario, settings);
      const costs = await Promise.all(
        timings.map(async (timed) =>
          mean(costsOf(await runOn(seeds.slice(0, TIMING_SEEDS), timed))),
        ),
      );
      const best = timings[costs.indexOf(Math.min(...costs))];
      return {
        scenario: scenario.id,
        policy,
        fromShift: best?.crossTraining?.fromShift,
        results: await runOn(seeds, best ?? settings),
      };
    }),
  );

  return {
    seeds,
    scenarios: design.scenarios.map(({ id, description }) => ({ id, description })),
    cells: outcomes.map(({ results, ...labels }) => cellOf(labels, results)),
    comparisons: [...groupBy(outcomes, ({ scenario }) => scenario)].flatMap(([scenario, rivals]) =>
      rivals.flatMap(({ policy, results }, index) =>
        rivals.slice(index + 1).map((other) => ({
          scenario,
          policy,
          against: other.policy,
          ...comparePaired(costsOf(results), costsOf(other.results)),
        })),
      ),
    ),
    episodes: outcomes.flatMap(({ scenario, policy, results }) =>
      results.map(({ metrics }, index) => ({ scenario, policy, seed: seeds[index]!, ...metrics })),
    ),
  };
}

function pairsOf({
  scenarios,
  policies,
}: StudyDesign): { scenario: Scenario; policy: string; settings: PolicySettings }[] {
  return scenarios.flatMap((scenario) =>
    [...new Set(policies ?? scenario.policies ?? DEFAULT_STUDY_POLICIES)].map((policy) => ({
      scenario,
      policy,
      settings: settingsOf(policy),
    })),
  );
}

/** Start shifts over the first two thirds of the episode. */
function timingsOf({ shifts }: Scenario, settings: PolicySettings): PolicySettings[] {
  if (settings.policy !== 'static') return [];
  const starts = new Set(
    Array.from({ length: TIMINGS }, (_, index) => Math.floor((index * shifts) / 20)),
  );
  return [...starts].map((fromShift) => ({
    ...settings,
    crossTraining: { ...settings.crossTraining, fromShift },
  }));
}

function costsOf(results: TrialResult[]): number[] {
  return results.map(({ metrics }) => metrics.cost);
}
