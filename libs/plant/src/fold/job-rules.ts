import type { EventType } from '../events/event-types';
import { jobProgress } from '../state/jobs';
import type { PlantState } from '../state/plant-state';
import { HOUR } from '../time/instant';
import { parseInterval } from '../time/intervals';
import { machineOf, need, skillOf } from './lookups';
import { amend, type Rules } from './rule';

export const jobRules: Rules<Extract<EventType, `job.${string}`>> = {
  'job.requested'(state, { data, time }) {
    const { job, skill, machine, hours, missCost } = data;
    if (skill !== undefined) skillOf(state, skill);
    if (machine !== undefined) machineOf(state, machine);
    const { from, to } = parseInterval(data);
    const { done = { hours: 0 }, completed = false } = state.jobs.get(job) ?? {};
    amend(state.jobs, job, time, { skill, machine, hours, missCost, from, to, done, completed });
    return to - from < Math.round(hours * HOUR)
      ? `its ${hours} hours do not fit between from and to`
      : undefined;
  },

  'job.completed'(state, { data }) {
    need('job', data.job, state.jobs).completed = true;
  },

  'job.cancelled'(state, { data }) {
    need('job', data.job, state.jobs).cancelled = true;
  },
};

/** With reported actuals, a job that its shift has ended without a report of is open again. */
export function settleJobs(state: PlantState): void {
  if (state.jobs.size === 0) return;
  const { to, shiftEnd } = state.period;
  for (const [id, done] of jobProgress(state, to)) {
    const job = state.jobs.get(id)!;
    job.done = done;
    if (done.hours < job.hours - 1e-6) continue;
    if (state.definition.actuals === 'assumed') job.completed = true;
    else if (to === shiftEnd) job.done = { hours: 0 };
  }
}
