import { ensure, groupBy, keyOf, type Period, sumOf, weekOf } from '@shiftloop/plant';
import type { Problem } from '../problem/problem';
import type { Program, Term } from '../solver/program';
import type { BatchLoad } from './batch-block';
import { type PeriodColumns, timeOf, total } from './columns';
import { EFFORT } from './tie-breaks';

/** A tie-break for an hour of overtime, which sends it to those who have had the least. */
const FAIR_SHARE = EFFORT / 10;

/** The limits that hold for all steps of a shift together, and overtime. Returns the first shift's, by worker. */
export function addShiftLimits(
  program: Program,
  problem: Problem,
  periods: PeriodColumns[],
  loads: BatchLoad[],
): Map<number, number> {
  const weeks = new Map<string, { terms: Term[]; left: number }>();
  const firstOvertime = new Map<number, number>();
  const mostOvertime = problem.workers.reduce(
    (most, { recent }) => Math.max(most, recent.overtime),
    1,
  );
  for (const steps of groupBy(periods.keys(), (period) => problem.shifts[period]!).values()) {
    if (steps.length === 1 && !problem.overtime) continue;
    const last = steps.at(-1)!;
    const worked = workTerms(problem, steps, periods, loads);
    if (steps.length > 1) {
      const runs = steps.flatMap((period) => periods[period]!.runs);
      program.atMost(timeOf(runs), problem.capacityHours[last]!);
      const training = steps.flatMap((period) => periods[period]!.training);
      for (const [skill, shares] of groupBy(training, (share) => share.skill))
        program.atMost(total(shares), problem.skills[skill]!.trainingHours[last]!);
      for (const [worker, terms] of worked)
        program.atMost(terms, problem.workers[worker]!.limits[last]!.allowance);
    }
    if (!problem.overtime) continue;

    for (const [worker, terms] of worked) {
      const { hours, limits, recent } = problem.workers[worker]!;
      const { regular, overtimeInWeek } = limits[last]!;
      if (sumOf(steps, (period) => hours[period]!) <= regular) continue;
      const overtime = program.column(
        problem.overtime.cost + (FAIR_SHARE * recent.overtime) / mostOvertime,
      );
      program.atMost([...terms, [overtime, -1]], regular);
      if (steps[0] === 0) firstOvertime.set(worker, overtime);
      const week = ensure(weeks, keyOf(worker, weekOf(problem.periods[last]!)), () => ({
        terms: [],
        left: overtimeInWeek,
      }));
      week.terms.push([overtime, 1]);
    }
  }
  for (const { terms, left } of weeks.values()) program.atMost(terms, left);
  addWorkingTime(program, problem, periods, loads);
  return firstOvertime;
}

function addWorkingTime(
  program: Program,
  problem: Problem,
  periods: PeriodColumns[],
  loads: BatchLoad[],
): void {
  const spans = { inDay: ({ day }: Period): number => day, inWeek: weekOf };
  for (const limit of ['inDay', 'inWeek'] as const) {
    if (problem.workers.every(({ limits }) => limits[0]![limit] === Infinity)) continue;
    for (const steps of groupBy(periods.keys(), (period) =>
      spans[limit](problem.periods[period]!),
    ).values())
      for (const [worker, terms] of workTerms(problem, steps, periods, loads))
        program.atMost(terms, problem.workers[worker]!.limits[steps[0]!]![limit]);
  }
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
    for (const share of [...work, ...training]) add(share.worker, ...timeOf([share]));
    for (const { worker, column } of operators) add(worker, [column, problem.openHours[period]!]);
    for (const [worker, booked] of jobs.workers) add(worker, ...booked);
  }
  return terms;
}
