import {
  formatInstant,
  groupBy,
  keyOf,
  type OutlookPeriod,
  type StockCourse,
  sumOf,
  tidy,
  viewPeriod,
} from '@shiftloop/plant';
import type { Course, Hours } from '../course/allocation';
import type { Schedule } from '../course/schedule';
import type { Problem } from '../problem/problem';
import { slownessOn } from '../problem/runs';

export function stockCourseOf({ materials }: Problem, { positions }: Schedule): StockCourse[] {
  return materials.flatMap(({ id, backlog, demand }, material) => {
    const ends = positions[material]!;
    const course = {
      stock: ends.map((end) => tidy(Math.max(0, end.stock - end.backlog))),
      backlog: ends.map((end) => tidy(Math.max(0, end.backlog - end.stock))),
    };
    const shipped = course.backlog.map((left, period) =>
      tidy(Math.max(0, (course.backlog[period - 1] ?? backlog) + demand[period]! - left)),
    );
    return [...course.stock, ...course.backlog, ...shipped].some(Boolean)
      ? { material: id, ...course, shipped }
      : [];
  });
}

export function outlookOf(
  { periods, operations, workers, skills, tasks, machines, jobs, materials }: Problem,
  course: Course,
  { starts, jobs: placed, trades }: Schedule,
): OutlookPeriod[] {
  const hoursOf = (shares: Hours[]): number => sumOf(shares, ({ hours }) => hours);
  return course.slice(1).map(({ work, runs, training }, index) => ({
    ...viewPeriod(periods[index + 1]!),
    work: work.map(({ worker, skill, hours }) => ({
      worker: workers[worker]!.id,
      skill: skills[skill]!.id,
      hours: tidy(hours),
    })),
    runs: [
      ...groupBy(runs, ({ machine, operation }) => keyOf(machine, operation)).values(),
    ].flatMap((same) => {
      const { machine, operation } = same[0]!;
      if (machine === undefined) return [];
      const hours = hoursOf(same) * slownessOn(operations[operation]!, machine);
      return {
        machine: machines[machine]!.id,
        operation: operations[operation]!.id,
        hours: tidy(hours),
      };
    }),
    batches: starts

      .filter(({ period }) => period === index + 1)
      .map(({ machine, task, size, to, hold }) => ({
        machine: machines[machine]!.id,
        operation: tasks[task]!.id,
        size: tidy(size),
        to: formatInstant(to),
        hold,
      })),
    jobs: placed

      .filter(({ period }) => period === index + 1)
      .map(({ job }) => ({ job: jobs[job]!.id, hours: tidy(jobs[job]!.hours) })),
    purchases: trades
      .filter(({ period, bought }) => period === index + 1 && bought > 0)
      .map(({ material, bought, period }) => ({
        material: materials[material]!.id,
        quantity: tidy(bought),
        arrives: formatInstant(materials[material]!.purchases[period]!.arrives),
      })),
    production: [...groupBy(runs, ({ operation }) => operations[operation]!)].map(
      ([{ id, rate, outside }, shares]) => ({
        operation: id,
        hours: outside ? 0 : tidy(hoursOf(shares)),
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
