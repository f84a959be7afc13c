import { formatInstant, keyOf, reaches, show, type TrainAction } from '@shiftloop/plant';
import type { Course } from '../course/allocation';
import { SkillLevels } from '../course/skill-levels';
import type { Problem } from '../problem/problem';

export type Purpose = Pick<TrainAction, 'purpose' | 'neededFrom'>;

/** By worker and skill, what the first period's training buys: the work that the course could not have without it. */
export function trainingPurposes(problem: Problem, course: Course): Map<string, Purpose> {
  const purposes = new Map<string, Purpose>();
  const trainees = course[0]!.training;
  if (trainees.length === 0) return purposes;
  const untrained = new SkillLevels(problem);
  const outcomeFor = (worker: number, skill: number): string =>
    `${problem.workers[worker]!.abilities[skill]!.certified ? 'keeps' : 'wins'} the certificate`;

  for (const [period, allocation] of course.entries()) {
    for (const { worker, skill } of trainees) {
      const key = keyOf(worker, skill);
      if (
        purposes.has(key) ||
        reaches(untrained.level(worker, skill), problem.skills[skill]!.threshold)
      )
        continue;
      if (!allocation.work.some((share) => share.worker === worker && share.skill === skill))
        continue;
      const uses = [
        ...allocation.runs.map(({ operation }) => problem.operations[operation]!),
        ...problem.tasks,
        ...problem.jobs,
      ].filter((use) => use.skill === skill);
      const named = [...new Set(uses.map(({ id }) => show(id)))].slice(0, 3).join(', ');
      purposes.set(key, {
        purpose: `${outcomeFor(worker, skill)}, to work on ${named}`,
        neededFrom: formatInstant(problem.periods[period]!.from),
      });
    }
    untrained.advance({ ...allocation, training: [] });
  }

  for (const { worker, skill, pin } of trainees) {
    const key = keyOf(worker, skill);
    if (purposes.has(key)) continue;
    const hedge = problem.hedges.training.find(
      (one) => one.worker === worker && one.skill === skill,
    );
    const reason =
      problem.skills[skill]!.hoursAfterHorizon > 0 ? 'for demand after the horizon' : 'as cover';
    const chosen = `${outcomeFor(worker, skill)}, ${hedge ? `in view of ${hedge.against}` : reason}`;
    purposes.set(key, {
      purpose:
        pin !== undefined
          ? 'it is pinned'
          : problem.terms.training === 'fixed'
            ? 'it is in the fixed cross-training plan'
            : chosen,
    });
  }
  return purposes;
}
