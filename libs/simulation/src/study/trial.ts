import { type Decider, Planner } from '@shiftloop/planning';
import { withReference } from '../scenarios/with-reference';
import { type Scenario, simulated } from '../scenarios/scenario';
import { scriptOf } from '../scenarios/script';
import { type Metrics, metricsOf } from '../simulator/metrics';
import type { Episode } from '../simulator/recorder';
import { simulate } from '../simulator/simulate';
import type { PolicySettings } from './study-policies';

/** One episode to run. Plain data, so that it can go to another thread. */
export interface Trial {
  scenario: Scenario;
  settings: PolicySettings;
  seed: number;
}

export interface TrialResult {
  metrics: Metrics;
  backlogByShift: number[];
  corrections: Episode['corrections'];
}

export type TrialRunner = (trial: Trial) => Promise<TrialResult>;

export async function runTrial(
  decider: Decider,
  { scenario, settings, seed }: Trial,
): Promise<TrialResult> {
  const crossTraining = { ...scenario.plant.control.crossTraining, ...settings.crossTraining };
  const plant = simulated(scenario.plant, { ...settings, crossTraining });
  const script = await withReference(
    scriptOf(scenario, seed),
    plant,
    scenario.startOnReference,
    decider,
  );
  const planner = new Planner(decider);
  const episode = await simulate(plant, script, (state, request) => planner.plan(state, request));
  return {
    metrics: metricsOf(episode, script.shockAt),
    backlogByShift: episode.periods.map(({ backlog }) => backlog),
    corrections: episode.corrections,
  };
}
