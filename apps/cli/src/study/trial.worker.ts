import 'reflect-metadata';
import { InlineDecider, Planner } from '@shiftloop/planning';
import { runTrial, type Trial, type TrialResult } from '@shiftloop/simulation';

// This thread is the solver's own, so it solves inline.
const planner = InlineDecider.load().then((decider) => new Planner(decider));

export default async function work(trial: Trial): Promise<TrialResult> {
  return runTrial(await planner, trial);
}
