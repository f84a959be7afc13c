import { groupBy, keyOf, type OutlookPeriod, sumOf, tidy, viewPeriod } from '@shiftloop/plant';
import type { Course, Hours } from '../course/allocation';
import type { Problem } from '../problem/problem';

export function outlookOf(
  { periods, operations, workers, skills }: Problem,
  course: Course,
): OutlookPeriod[] {
  const hoursOf = (shares: Hours[]): number => sumOf(shares, ({ hours }) => hours);
  return course.slice(1).map(({ runs, training }, index) => ({
    ...viewPeriod(periods[index + 1]!),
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
