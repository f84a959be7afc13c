import { formatInstant, HOUR, show } from '@shiftloop/plant';
import { missedJobs, type Schedule } from '../course/schedule';
import type { Draft, Problem } from '../problem/problem';

/** The first period's part of each job that starts in it, and a note on each job that is missed. */
export function jobDraftsOf(
  problem: Problem,
  schedule: Schedule,
): { drafts: Draft[]; notes: string[] } {
  const { jobs, jobSlots, workers, machines, periods, skills } = problem;
  const drafts = schedule.jobs.flatMap(({ job, worker, from, to: end }): Draft[] => {
    if (worker === undefined) return [];
    const { id, machine } = jobs[job]!;
    const to = Math.min(end, periods[0]!.to);
    return [
      {
        type: 'job',
        worker: workers[worker]!.id,
        job: id,
        ...(machine !== undefined && { machine: machines[machine]!.id }),
        hours: (to - from) / HOUR,
        from: formatInstant(from),
        to: formatInstant(to),
      },
    ];
  });
  const notes = missedJobs(problem, schedule).map((job) => {
    const { id, skill, hours } = jobs[job]!;
    const who = skills[skill]!.id === undefined ? '' : ` certified in ${show(skills[skill]!.id)}`;
    const reason = jobSlots.some((slot) => slot.job === job)
      ? `nobody${who} can be spared for less than its missCost`
      : `within its window, no shift has ${hours} hours in a row for it with somebody${who}`;
    return `the job ${show(id)} is left undone: ${reason}`;
  });
  return { drafts, notes };
}
