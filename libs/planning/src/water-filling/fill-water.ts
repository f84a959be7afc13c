import { allocationOf, type Course } from '../course/allocation';
import { besideJobs } from '../course/beside-jobs';
import type { Decision, Timetable } from '../course/decision';
import { movementOfRuns, movementOfTimetable } from '../course/movement';
import { withinOvertime } from '../course/overtime';
import { besideBatches } from '../course/schedule';
import { SkillLevels } from '../course/skill-levels';
import { hoursToMake, serving } from '../problem/operations';
import type { Problem } from '../problem/problem';
import { firstQuota } from '../timetable/quota';
import { firstShift } from '../timetable/shift';
import { EFFORTS, timetable } from '../timetable/timetable';
import { unitsToBegin } from '../timetable/wants';
import { BatchStarter } from './batch-starter';
import { earliestJobSlots } from './job-placing';
import { Storehouse } from './storehouse';
import { closeSkillGaps, refreshCertificates } from './training';
import { Workbench } from './workbench';

const LEVELS = 10;
/** As a fallback it runs when the time is up already. */
const SEARCH_MS = 300;

/**
 * The heuristic, which needs no solver. It places jobs, starts the batches that demand needs, keeps
 * certificates from lapsing, trains where a skill is short, and raises all operations evenly towards
 * their need. It uses no overtime.
 */
export function fillWater(posed: Problem): Decision {
  const regular = withinOvertime(posed);
  const jobs = earliestJobSlots(regular);
  const problem = besideJobs(regular, jobs);
  const levels = new SkillLevels(problem);
  const store = new Storehouse(problem);
  const starter = new BatchStarter(problem, levels, store);
  const recipes = serving([...problem.operations, ...problem.tasks], [...problem.materials.keys()]);
  let table!: Timetable;

  const course: Course = problem.periods.map((_, period) => {
    store.open(period);
    const { steady, total } = needsOf(problem, recipes, store, period);
    store.orderFor([...total].map(([{ inputs }, amount]) => [inputs, amount]));
    const taken = starter.start(period, total);
    const needs = problem.operations.map((operation) =>
      operation.yields[period]! > 0 ? (steady.get(operation) ?? 0) / operation.yields[period]! : 0,
    );
    // A piece takes all its inputs when it starts, and a run is begun only with those of its minimum.
    const begun = problem.operations.map((operation, index) =>
      needs[index]! > 0
        ? Math.max(operation.minUnits, unitsToBegin(operation, needs[index]! * operation.rate)) /
          operation.rate
        : 0,
    );
    store.buyFor(problem.operations.map((operation, index) => [operation.inputs, begun[index]!]));

    const bench = new Workbench(
      problem,
      levels,
      store.stock.map((stock, material) => stock + store.inProcess(material)),
      taken,
    );
    bench.keepPinned();
    refreshCertificates(bench);
    bench.keepStanding(begun);
    closeSkillGaps(bench);
    // Every operation rises to the same share of its need, level by level, suppliers first.
    for (let level = 1; level <= LEVELS; level++)
      begun.forEach((need, operation) => bench.runUpTo(operation, (need * level) / LEVELS));

    if (period === 0) {
      const rest = besideBatches(problem, { ...starter.schedule, trades: store.trades });
      table = timetable(
        firstShift(rest),
        firstQuota(rest, bench.allocation, bench.kept, new Map()),
        { effort: EFFORTS.sketch, deadline: performance.now() + SEARCH_MS },
      );
    }
    const allocation = period === 0 ? allocationOf(problem, table.bookings) : bench.allocation;
    levels.advance(allocation);
    store.close(
      period === 0
        ? movementOfTimetable(problem, table)
        : movementOfRuns(problem, allocation, period),
    );
    return allocation;
  });
  const schedule = {
    ...starter.schedule,
    ...store.outcome(),
    jobs,
    tailPositions: [],
    setUpCost: table.setUpCost,
  };
  return { timetable: table, course, schedule, bound: null, optimal: false, notes: [] };
}

type Recipe = Problem['operations' | 'tasks'][number];

/** For each recipe: the steady amount a period that meets every due date, and the amount in all. */
function needsOf(
  problem: Problem,
  recipes: Recipe[],
  store: Storehouse,
  period: number,
): Record<'steady' | 'total', Map<Recipe, number>> {
  const owed = [...store.backlog];
  const supply = store.stockWithPipeline();
  let steady = recipes.map(() => 0);
  let total = steady;
  for (let due = period; due < problem.periods.length; due++) {
    problem.materials.forEach(
      ({ demand, maxSale }, index) => (owed[index]! += demand[due]! + maxSale),
    );
    total = hoursToMake(recipes, owed, supply);
    steady = steady.map((need, index) => Math.max(need, total[index]! / (due - period + 1)));
  }
  const byRecipe = (amounts: number[]): Map<Recipe, number> =>
    new Map(recipes.map((recipe, index) => [recipe, amounts[index]!]));
  return { steady: byRecipe(steady), total: byRecipe(total) };
}
