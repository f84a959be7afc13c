import { addTo, groupBy, HOUR, hoursIn } from '@shiftloop/plant';
import type { Problem } from '../problem/problem';
import { wholeSlots } from '../problem/workers';
import type { Course } from './allocation';
import type { Schedule } from './schedule';

type Duties = Pick<Schedule, 'jobs' | 'operators'>;

/** By period and worker, all hours that are planned. */
export function hoursWorked(
  { openHours }: Problem,
  course: Course,
  { jobs, operators }: Duties,
): Map<number, number>[] {
  const worked = course.map(({ work, training }) => {
    const totals = new Map<number, number>();
    for (const { worker, hours } of [...work, ...training]) addTo(totals, worker, hours);
    return totals;
  });
  for (const { worker } of operators) addTo(worked[0]!, worker, openHours[0]!);
  for (const { worker, taken } of jobs)
    for (const { period, time } of taken)
      if (worker !== undefined && worked[period]) addTo(worked[period], worker, hoursIn([time]));
  return worked;
}

/** Each worker's overtime in each shift that the course touches. */
export function overtimeOf(
  problem: Problem,
  course: Course,
  duties: Duties,
): { worker: number; hours: number }[] {
  if (!problem.overtime) return [];
  const worked = hoursWorked(problem, course, duties);
  return [...groupBy(course.keys(), (period) => problem.shifts[period]).values()].flatMap(
    (steps) => {
      const totals = new Map<number, number>();
      for (const period of steps)
        for (const [worker, hours] of worked[period]!) addTo(totals, worker, hours);
      return [...totals]
        .map(([worker, hours]) => ({
          worker,
          hours: hours - problem.workers[worker]!.limits[steps[0]!]!.regular,
        }))
        .filter(({ hours }) => hours > 1e-6);
    },
  );
}

/** Rounding and heuristics know no prices, so they get only the overtime of the first period's `planned` hours. */
export function withinOvertime(problem: Problem, planned = new Map<number, number>()): Problem {
  if (!problem.overtime) return problem;
  const slot = problem.slotMs / HOUR;
  const workers = problem.workers.map((person, worker) => {
    const wanted = planned.get(worker) ?? 0;
    const first = Math.max(
      wholeSlots(person.limits[0]!.regular, problem.slotMs),
      slot === 0 ? wanted : Math.ceil(wanted / slot - 1e-5) * slot,
    );
    const hours = person.hours.map((open, period) =>
      Math.min(open, period === 0 ? first : person.limits[period]!.regular),
    );
    return { ...person, hours };
  });
  return { ...problem, workers };
}
