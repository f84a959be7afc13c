import { addTo, groupBy, keyOf } from '@shiftloop/plant';
import type { Course } from '../course/allocation';
import type { Problem } from '../problem/problem';

/**
 * The program cannot tell equal people apart, and gives the first of them all the work. This deals
 * the later periods' work out again among them, the most to whoever has had the least.
 */
export function withFairShares(
  { workers, skills, pinned, bans, overtime }: Problem,
  course: Course,
): Course {
  const named = new Set(
    [...pinned, ...bans, ...course.flatMap(({ training }) => training)].map(({ worker }) => worker),
  );
  // Practice, overtime and limits for the week make one period's work matter to the next.
  if (overtime || skills.some(({ practiceGainPerHour }) => practiceGainPerHour > 0)) return course;
  const free = [...workers.keys()].filter(
    (worker) =>
      !named.has(worker) &&
      Math.min(workers[worker]!.limits[0]!.inDay, workers[worker]!.limits[0]!.inWeek) === Infinity,
  );
  const likeness = (worker: number): string => {
    const { abilities, hours } = workers[worker]!;
    return keyOf(
      ...hours,
      ...abilities.flatMap(({ level, certified, until }, skill) =>
        certified ? [skill, skills[skill]!.retention < 1 ? level : 1, until] : [],
      ),
    );
  };
  const groups = [...groupBy(free, likeness).values()].filter(({ length }) => length > 1);
  const totals = workers.map(({ recent }) => recent.hours);
  return course.map((allocation, period) => {
    const hours = new Map<number, number>();
    for (const share of allocation.work) addTo(hours, share.worker, share.hours);
    const standIn = new Map<number, number>();
    for (const group of period > 0 ? groups : []) {
      const rested = group.toSorted((a, b) => totals[a]! - totals[b]!);
      group
        .toSorted((a, b) => (hours.get(b) ?? 0) - (hours.get(a) ?? 0))
        .forEach((worker, rank) => standIn.set(worker, rested[rank]!));
    }
    const work = allocation.work.map((share) => ({
      ...share,
      worker: standIn.get(share.worker) ?? share.worker,
    }));
    for (const share of work) totals[share.worker]! += share.hours;
    return { ...allocation, work };
  });
}
