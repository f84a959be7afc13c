import { type Costs, sumOf } from '@shiftloop/plant';
import type { Material, Problem, Worker } from '../problem/problem';
import { trainingPrice } from '../problem/training-price';
import type { Course } from './allocation';
import { type Exposures, exposuresOf } from './exposure';
import { overtimeOf } from './overtime';
import { missedJobs, type Schedule } from './schedule';
import { SkillLevels } from './skill-levels';

/** The hours that a worker certified at the horizon's end counts for in the terminal gap. */
export function hoursAtHorizon({ periods }: Problem, worker: Worker, skill: number): number {
  return worker.abilities[skill]!.until > periods.at(-1)!.to ? worker.hours.at(-1)! : 0;
}

/** What a course costs. Every policy's objective comes from here, so they can be compared. */
export function costsOf(
  problem: Problem,
  course: Course,
  schedule: Schedule,
  exposures: Exposures = exposuresOf(problem, course, schedule),
): Costs {
  const { materials, operations, skills, tasks } = problem;
  const { positions, trades, starts } = schedule;
  const batchCosts = sumOf(starts, ({ hold, startCost, task, size }) =>
    hold ? 0 : startCost + size * tasks[task]!.unitCost,
  );
  return {
    backlog: schedule.backlogCost,
    holding: sumOf(
      materials.entries(),
      ([index, { holdingCost }]) => holdingCost * sumOf(positions[index]!, ({ stock }) => stock),
    ),
    production:
      batchCosts +
      schedule.setUpCost +
      sumOf(course, ({ runs }) =>
        sumOf(runs, (run) => run.hours * operations[run.operation]!.costPerHour),
      ),
    training: sumOf(course.entries(), ([period, { training }]) =>
      sumOf(training, ({ skill, hours }) => hours * trainingPrice(skills[skill]!, period)),
    ),
    skillGap: problem.gapPrice > 0 ? problem.gapPrice * missingHours(problem, course) : 0,
    exposure: sumOf(exposures.values(), Number),
    overtime: sumOf(
      overtimeOf(problem, course, schedule),
      ({ hours }) => hours * problem.overtime!.cost,
    ),
    purchases: sumOf(trades, ({ material, bought }) => bought * materials[material]!.price),
    sales: -sumOf(trades, ({ material, sold }) => sold * materials[material]!.price),
    disposal: sumOf(
      trades,
      ({ material, disposed }) => disposed * materials[material]!.disposalCost,
    ),
    terminal: schedule.terminalCost,
    penalties:
      schedule.penalties +
      sumOf(missedJobs(problem, schedule), (job) => problem.jobs[job]!.missCost),
  };
}

export function totalOf(costs: Costs): number {
  return sumOf(Object.values(costs) as number[], Number);
}

function missingHours(problem: Problem, course: Course): number {
  const levels = new SkillLevels(problem);
  for (const allocation of course) levels.advance(allocation);
  return sumOf(problem.skills.entries(), ([skill, { hoursAfterHorizon }]) => {
    const covered = sumOf(problem.workers.entries(), ([index, worker]) =>
      levels.certified(index, skill) ? hoursAtHorizon(problem, worker, skill) : 0,
    );
    return Math.max(0, hoursAfterHorizon - covered);
  });
}

/** An overfull store costs this many times the dearest thing about its material. */
const OVERFLOW_FACTOR = 10;

export function overflowPrice({ backlogCost, holdingCost, disposalCost, price }: Material): number {
  return OVERFLOW_FACTOR * Math.max(1, backlogCost, holdingCost, disposalCost, price);
}
