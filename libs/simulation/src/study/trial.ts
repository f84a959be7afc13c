import { type Decider, Planner } from '@shiftloop/planning';
import type { PlantDefinition } from '@shiftloop/plant';
import { type Scenario, simulated } from '../scenarios/scenario';
import { type Script, scriptOf } from '../scenarios/script';
import { withReference } from '../scenarios/with-reference';
import { type Metrics, metricsOf } from '../simulator/metrics';
import type { Episode } from '../simulator/recorder';
import { simulate } from '../simulator/simulate';
import type { PolicySettings } from './study-policies';

/** One episode to run, as plain data that can go to another thread. Without settings nobody plans. */
export type Trial = { settings?: PolicySettings } & (
  { scenario: Scenario; seed: number } | { plant: PlantDefinition; script: Script }
);

export interface TrialResult {
  metrics: Metrics;
  backlogByShift: number[];
  corrections: Episode['corrections'];
  longestSolveMs: number;
}

export type TrialRunner = (trial: Trial) => Promise<TrialResult>;

export async function runTrial(decider: Decider, trial: Trial): Promise<TrialResult> {
  const { settings } = trial;
  const underTest = (file: PlantDefinition): PlantDefinition =>
    settings
      ? simulated(file, {
          ...settings,
          crossTraining: { ...file.control.crossTraining, ...settings.crossTraining },
        })
      : { ...simulated(file), actuals: 'reported' };
  const plant = underTest('scenario' in trial ? trial.scenario.plant : trial.plant);
  const written = 'scenario' in trial ? scriptOf(trial.scenario, trial.seed) : trial.script;
  const events = written.events.map((event) =>
    event.type === 'plant.defined' ? { ...event, data: underTest(event.data) } : event,
  );
  const script = await withReference(
    { ...written, events },
    plant,
    'scenario' in trial && trial.scenario.startOnReference,
    decider,
  );

  const planner = new Planner(decider);
  const episode = await simulate(
    plant,
    script,
    settings && ((state, request) => planner.plan(state, request)),
  );
  return {
    metrics: metricsOf(episode, script.shockAt),
    backlogByShift: episode.periods.map(({ backlog }) => backlog),
    corrections: episode.corrections,
    longestSolveMs: episode.plans.reduce((longest, { solveMs }) => Math.max(longest, solveMs), 0),
  };
}
