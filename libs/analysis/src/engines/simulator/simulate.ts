import { sumOf } from '@shiftloop/plant';
import { range } from '../numbers';
import { type Figures, type Policy, type Process, rewardOf } from '../process';
import { BATCHES, type Estimate, estimateRatio } from './estimate';
import { Run } from './run';

export interface Simulated {
  figures: Figures;
  reward: Estimate;
  /** Of each batch, for a comparison with another policy on the same stream. */
  rewards: number[];
}

/** Policies are compared over the same time. One that makes far more events than usual is cut short. */
export interface Length {
  duration: number;
  mostEvents: number;
}

export interface Trial extends Length {
  seed: number;
  stream: string;
}

interface Batch {
  totals: Figures;
  duration: number;
}

const WARM_UP_BATCHES = 2;
const PILOT_EVENTS = 20_000;

export function simulate(process: Process, policy: Policy, trial: Trial): Simulated {
  const run = new Run(process, trial.seed, trial.stream);
  const [length, mostEvents] = [trial.duration / BATCHES, trial.mostEvents / BATCHES];
  const batches = range(WARM_UP_BATCHES + BATCHES)
    .map((batch) => runUntil((batch + 1) * length, mostEvents, process, policy, run))
    .slice(WARM_UP_BATCHES);
  const duration = sumOf(batches, (batch) => batch.duration);
  const figures: Figures = {};
  for (const { totals } of batches)
    for (const name in totals) figures[name] = (figures[name] ?? 0) + totals[name]! / duration;
  const earned = ({ totals }: Batch): number => rewardOf(process, totals);
  return {
    figures,
    reward: estimateRatio(batches, earned, (batch) => batch.duration),
    rewards: batches.map((batch) => earned(batch) / batch.duration),
  };
}

/** The length of a run that has about so many events under a usual policy. */
export function lengthOf(events: number, process: Process, usual: Policy): Length {
  const run = new Run(process, 0, 'pilot');
  for (let event = 0; event < PILOT_EVENTS; event++) run.step(usual(run.state, run.ages));
  return { duration: (run.time * events) / PILOT_EVENTS, mostEvents: 2 * events };
}

function runUntil(
  end: number,
  mostEvents: number,
  process: Process,
  policy: Policy,
  run: Run,
): Batch {
  const totals: Figures = {};
  const began = run.time;
  let events = 0;
  do {
    const [decided, before] = [policy(run.state, run.ages), run.time];
    const ended = run.step(decided);
    const levels = process.levels(decided);
    if (!ended) return { totals: levels, duration: 1 };
    for (const name in levels)
      totals[name] = (totals[name] ?? 0) + levels[name]! * (run.time - before);
    if (ended.counts !== undefined) totals[ended.counts] = (totals[ended.counts] ?? 0) + 1;
  } while (run.time < end && ++events < mostEvents);
  return { totals, duration: run.time - began };
}
