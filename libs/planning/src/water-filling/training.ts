import { addTo, reaches, sumOf } from '@shiftloop/plant';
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

/**
 * Trains the people nearest to a certificate while a skill's demand exceeds its holders' hours, and
 * people with time to spare while it exceeds what their other skills leave of those hours.
 */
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

  const needs = new Map<number, number>();
  operations.forEach(({ skill }, index) => addTo(needs, skill, hours[index]!));

  // The share of each holder's time that a skill takes, if all of them do their part.
  const strain = new Map<number, number>();
  for (const [skill, need] of needs) {
    const held = sumOf(capacity.entries(), ([worker, own]) =>
      levels.certified(worker, skill) ? own : 0,
    );
    strain.set(skill, held > 0 ? need / held : 0);
  }
  const load = workers.map((_, worker) =>
    sumOf(strain, ([skill, share]) => (levels.certified(worker, skill) ? share : 0)),
  );

  for (const [skill, need] of needs) {
    const spare = (worker: number): number =>
      capacity[worker]! *
      Math.max(0, 1 - load[worker]! + (levels.certified(worker, skill) ? strain.get(skill)! : 0));
    const permitted = [...workers.keys()]
      .filter((worker) => capacity[worker]! > 0 && workers[worker]!.abilities[skill]!.until > end)
      .sort((a, b) => levels.level(b, skill) - levels.level(a, skill) || spare(b) - spare(a));

    let [beyondAll, beyondSpare] = [need, need];
    for (const worker of permitted) {
      if (beyondSpare <= 0) break;
      if (beyondAll <= 0 && spare(worker) === 0) continue;
      if (!levels.certified(worker, skill)) bench.trainTo(worker, skill, skills[skill]!.threshold);
      beyondAll -= capacity[worker]!;
      beyondSpare -= spare(worker);
    }
  }
}
