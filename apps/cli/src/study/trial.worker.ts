import 'reflect-metadata';
import { InlineDecider } from '@shiftloop/planning';
import { runTrial, type Trial, type TrialResult } from '@shiftloop/simulation';

// This thread is the solver's own, so it solves inline.
const decider = InlineDecider.load();

export default async function work(trial: Trial): Promise<TrialResult> {
  return runTrial(await decider, trial);
}
