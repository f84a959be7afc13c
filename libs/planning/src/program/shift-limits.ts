import { ensure, groupBy, hoursIn, keyOf, sumOf } from '@shiftloop/plant';
import type { Problem } from '../problem/problem';
import type { Program, Term } from '../solver/program';
import type { BatchLoad } from './batch-block';
import { type PeriodColumns, total } from './columns';

/** The limits that hold for all steps of a shift together, and overtime. Returns the first shift's, by worker. */
export function addShiftLimits(
  program: Program,
  problem: Problem,
  periods: PeriodColumns[],
  loads: BatchLoad[],
): Map<number, number> {
  const weeks = new Map<string, { terms: Term[]; left: number }>();
  const firstOvertime = new Map<number, number>();
  for (const steps of groupBy(periods.keys(), (period) => problem.shifts[period]!).values()) {
    if (steps.length === 1 && !problem.overtime) continue;
    const last = steps.at(-1)!;
    const worked = workTerms(problem, steps, periods, loads);
    if (steps.length > 1) {
      const runs = steps.flatMap((period) => periods[period]!.runs);
      program.atMost(total(runs), problem.capacityHours[last]!);
      const training = steps.flatMap((period) => periods[period]!.training);
      for (const [skill, shares] of groupBy(training, (share) => share.skill))
        program.atMost(total(shares), problem.skills[skill]!.trainingHours[last]!);
      for (const [worker, terms] of worked)
        program.atMost(terms, problem.workers[worker]!.limits[last]!.allowance);
    }
    if (!problem.overtime) continue;

    for (const [worker, terms] of worked) {
      const { hours, limits } = problem.workers[worker]!;
      const { regular, overtimeInWeek } = limits[last]!;
      if (sumOf(steps, (period) => hours[period]!) <= regular) continue;
      const overtime = program.column(problem.overtime.cost);
      program.atMost([...terms, [overtime, -1]], regular);
      if (steps[0] === 0) firstOvertime.set(worker, overtime);
      const week = ensure(weeks, keyOf(worker, problem.overtime.weeks[last]), () => ({
        terms: [],
        left: overtimeInWeek,
      }));
      week.terms.push([overtime, 1]);
    }
  }
  for (const { terms, left } of weeks.values()) program.atMost(terms, left);
  return firstOvertime;
}

/** By worker, the hours of some periods. */
function workTerms(
  problem: Problem,
  steps: number[],
  periods: PeriodColumns[],
  loads: BatchLoad[],
): Map<number, Term[]> {
  const terms = new Map<number, Term[]>();
  const add = (worker: number, ...more: Term[]): number =>
    ensure(terms, worker, () => []).push(...more);
  for (const period of steps) {
    const { work, training } = periods[period]!;
    const { operators, jobs } = loads[period]!;
    for (const { worker, column } of [...work, ...training]) add(worker, [column, 1]);
    for (const { worker, column } of operators)
      add(worker, [column, hoursIn([problem.periods[period]!])]);
    for (const [worker, booked] of jobs.workers) add(worker, ...booked);
  }
  return terms;
}
