import { InlineDecider } from '@shiftloop/planning';
import {
  type Hindsight,
  hindsightOf,
  type Past,
  runTrial,
  type Trial,
  type TrialResult,
} from '@shiftloop/simulation';
import 'reflect-metadata';

// This thread is the solver's own, so it solves inline.
const decider = InlineDecider.load();

export default async function work(trial: Trial): Promise<TrialResult> {
  return runTrial(await decider, trial);
}

export function hindsight(past: Past): Promise<Hindsight> {
  return hindsightOf(past);
}
