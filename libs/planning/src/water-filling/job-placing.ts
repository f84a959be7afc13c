import { hoursIn } from '@shiftloop/plant';
import { besideJobs } from '../course/beside-jobs';
import { type JobSlot, overlap } from '../problem/job';
import type { Problem } from '../problem/problem';

/** The dearest jobs to miss first, each in its earliest slot that is still free. */
export function earliestJobSlots(problem: Problem): number[] {
  const { jobs, jobSlots } = problem;
  const chosen: number[] = [];
  const clash = (a: JobSlot, b: JobSlot): boolean =>
    a.job === b.job ||
    (overlap(a, b) &&
      ((a.worker !== undefined && a.worker === b.worker) ||
        (jobs[a.job]!.machine !== undefined && jobs[a.job]!.machine === jobs[b.job]!.machine)));
  const order = [...jobSlots.entries()].sort(
    ([, a], [, b]) =>
      jobs[b.job]!.missCost - jobs[a.job]!.missCost ||
      Number(b.issued) - Number(a.issued) ||
      a.from - b.from,
  );
  let left = problem;
  for (const [index, slot] of order) {
    if (chosen.some((other) => clash(slot, jobSlots[other]!))) continue;
    const { worker, taken } = slot;
    const hasTime = taken.every(
      ({ period, time }) =>
        worker === undefined || left.workers[worker]!.hours[period]! >= hoursIn([time]) - 1e-9,
    );
    const attendsBatch =
      worker !== undefined &&
      left.workers[worker]!.operates !== undefined &&
      problem.given.some(({ needsOperators }) => needsOperators);
    if (!hasTime || attendsBatch) continue;
    chosen.push(index);
    left = besideJobs(left, [index]);
  }
  return chosen;
}
