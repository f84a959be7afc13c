import { reaches, sumOf } from '@shiftloop/plant';
import { hoursToMake, skillsInUse } from '../problem/operations';
import type { Workbench } from './workbench';

/** Tops up every certificate in a needed skill that would lapse by the next period. */
export function refreshCertificates(bench: Workbench): void {
  const { problem, levels } = bench;
  for (const skill of skillsInUse(problem)) {
    const { threshold, retention } = problem.skills[skill]!;
    for (const [worker, { hours }] of problem.workers.entries()) {
      if (!levels.certified(worker, skill)) continue;
      // It has to last until the end of the worker's next period at work.
      const shift = problem.shifts[levels.period]!;
      const next = hours.findIndex((open, period) => open > 0 && problem.shifts[period]! > shift);
      const wait = next < 0 ? 0 : problem.shifts[next]! - shift - 1;
      const needed = Math.min(1, threshold / retention ** wait);
      if (!reaches(levels.decayed(worker, skill), needed)) bench.trainTo(worker, skill, needed);
    }
  }
}

/** Trains the people nearest to a certificate while a skill's demand exceeds its certified hours. */
export function closeSkillGaps(bench: Workbench): void {
  const { problem, levels } = bench;
  const { materials, operations, workers, skills } = problem;
  const mean = (values: number[]): number => sumOf(values, Number) / values.length;
  const hours = hoursToMake(
    operations,
    materials.map(({ demand }) => mean(demand.slice(levels.period))),
  );
  const capacity = workers.map((worker) => mean(worker.hours.slice(levels.period)));
  const end = problem.periods[levels.period]!.to;

  for (const skill of new Set(operations.map((operation) => operation.skill))) {
    const { threshold } = skills[skill]!;
    const permitted = [...workers.keys()].filter(
      (worker) => workers[worker]!.abilities[skill]!.until > end,
    );
    permitted.sort((a, b) => levels.level(b, skill) - levels.level(a, skill));

    let gap = sumOf(operations.entries(), ([index, operation]) =>
      operation.skill === skill ? hours[index]! : 0,
    );
    for (const worker of permitted) {
      if (gap <= 0) break;
      if (capacity[worker] === 0) continue;
      if (!levels.certified(worker, skill)) bench.trainTo(worker, skill, threshold);
      gap -= capacity[worker]!;
    }
  }
}
