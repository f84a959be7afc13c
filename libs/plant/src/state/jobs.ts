import { hoursIn } from '../time/intervals';
import { workDone } from './issued-work';
import type { Job, JobProgress, PlantState } from './plant-state';

export function openJobs(state: PlantState): [string, Job][] {
  return [...state.jobs].filter(([, { cancelled, completed }]) => !cancelled && !completed);
}

/** For each open job, the issued work on it before `until`. */
export function jobProgress(state: PlantState, until: number): Map<string, JobProgress> {
  const progress = new Map(openJobs(state).map(([id, { done }]) => [id, done]));
  for (const { action, intervals } of progress.size > 0 ? workDone(state, until) : []) {
    if (action.type !== 'job' || !progress.has(action.job) || intervals.length === 0) continue;
    progress.set(action.job, {
      hours: progress.get(action.job)!.hours + hoursIn(intervals),
      last: { worker: action.worker, to: intervals.at(-1)!.to },
    });
  }
  return progress;
}
