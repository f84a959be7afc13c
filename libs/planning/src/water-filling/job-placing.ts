import { hoursIn, overlap } from '@shiftloop/plant';
import { besideJobs } from '../course/beside-jobs';
import type { JobSlot } from '../problem/job';
import type { Problem } from '../problem/problem';

/** The dearest jobs to miss first, each in its earliest slot that is still free. */
export function earliestJobSlots(problem: Problem): JobSlot[] {
  const { jobs, jobSlots } = problem;
  const chosen: JobSlot[] = [];
  const clash = (a: JobSlot, b: JobSlot): boolean =>
    a.job === b.job ||
    (overlap(a, b) &&
      ((a.worker !== undefined && a.worker === b.worker) ||
        (jobs[a.job]!.machine !== undefined && jobs[a.job]!.machine === jobs[b.job]!.machine)));
  const order = jobSlots.toSorted(
    (a, b) =>
      jobs[b.job]!.missCost - jobs[a.job]!.missCost ||
      Number(b.issued) - Number(a.issued) ||
      a.from - b.from,
  );
  let left = problem;
  for (const slot of order) {
    if (chosen.some((other) => clash(slot, other))) continue;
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
    chosen.push(slot);
    left = besideJobs(left, [slot]);
  }
  return chosen;
}
