import {
  formatInstant,
  groupBy,
  keyOf,
  type OutlookPeriod,
  sumOf,
  tidy,
  viewPeriod,
} from '@shiftloop/plant';
import type { Course, Hours } from '../course/allocation';
import type { Schedule } from '../course/schedule';
import type { Problem } from '../problem/problem';

export function outlookOf(
  { periods, operations, workers, skills, slots, tasks, machines }: Problem,
  course: Course,
  { starts }: Schedule,
): OutlookPeriod[] {
  const hoursOf = (shares: Hours[]): number => sumOf(shares, ({ hours }) => hours);
  return course.slice(1).map(({ runs, training }, index) => ({
    ...viewPeriod(periods[index + 1]!),
    batches: starts
      .map(({ slot, size }) => ({ ...slots[slot]!, size }))
      .filter(({ period }) => period === index + 1)
      .map(({ machine, task, size, to, hold }) => ({
        machine: machines[machine]!.id,
        operation: tasks[task]!.id,
        size: tidy(size),
        to: formatInstant(to),
        hold,
      })),
    production: [...groupBy(runs, ({ operation }) => operations[operation]!)].map(
      ([{ id, rate }, shares]) => ({
        operation: id,
        hours: tidy(hoursOf(shares)),
        quantity: tidy(hoursOf(shares) * rate),
      }),
    ),
    training: [...groupBy(training, ({ worker, skill }) => keyOf(worker, skill)).values()].map(
      (shares) => ({
        worker: workers[shares[0]!.worker]!.id,
        skill: skills[shares[0]!.skill]!.id!,
        hours: tidy(hoursOf(shares)),
      }),
    ),
  }));
}
