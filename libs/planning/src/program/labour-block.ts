import { hoursIn, piecesIn, sumOf } from '@shiftloop/plant';
import { noShares } from '../course/allocation';
import type { Problem } from '../problem/problem';
import { countedOperations, crewsFor } from '../problem/releases';
import { slownessOn } from '../problem/runs';
import { trainingPrice } from '../problem/training-price';
import type { Program } from '../solver/program';
import { type Column, type PeriodColumns, total } from './columns';
import { addBooking, addPinned } from './pin-rules';
import { exactPeriods } from './set-up-block';

// Prices for an hour that only choose between plans of equal cost. They are no part of the objective.
/** No work without a use, and none later than it need be. */
export const EFFORT = 1e-5;
/** In a revision, anything that was not already issued. */
export const CHANGE = 1e-3;

export function tieBreak({ standing }: Problem, period: number): number {
  return EFFORT * (1 + period / 10) + (period === 0 && standing.length > 0 ? CHANGE : 0);
}

/** The most that tie-breaks can add to any plan, which a bound on the objective has to give back. */
export function tieBreakAllowance(problem: Problem): number {
  return sumOf(problem.workers, ({ hours }) =>
    sumOf(hours.entries(), ([period, open]) => open * tieBreak(problem, period)),
  );
}

/** The runs of every period, and what a revision may keep. The skills block adds the people. */
export function addLabourBlock(program: Program, problem: Problem): PeriodColumns[] {
  const exact = exactPeriods(problem);
  const counted = countedOperations(problem);
  const periods = problem.periods.map((_, period) => {
    const columns = noShares<Column>();
    for (const operation of problem.operations.keys())
      columns.runs.push(
        ...runColumns(program, problem, operation, period, {
          hasOverhead: period >= exact,
          isCounted: period === 0 && counted.has(operation),
        }),
      );
    return columns;
  });
  problem.standing.forEach((booking, standing) => {
    if (booking.isSetUp) return;
    // Training that was issued counts as paid for, or each revision could pick other trainees.
    const cost =
      booking.operation === undefined
        ? -EFFORT
        : problem.operations[booking.operation]!.costPerHour + EFFORT;
    addBooking(program, problem, periods, { ...booking, period: 0 }, cost, standing);
  });
  addPinned(program, problem, periods);
  for (const { worker, skill, period, hours } of problem.scheduled) {
    const { training } = periods[period]!;
    training.push({
      worker,
      skill,
      column: program.column(trainingPrice(problem.skills[skill]!, period)),
    });
    program.equal(
      total(training.filter((share) => share.worker === worker && share.skill === skill)),
      hours,
    );
  }
  return periods;
}

/** For each machine, one for what is in time for the period itself and one for the rest, where there is any. */
function runColumns(
  program: Program,
  problem: Problem,
  operation: number,
  period: number,
  { hasOverhead, isCounted }: Record<'hasOverhead' | 'isCounted', boolean>,
): PeriodColumns['runs'] {
  const definition = problem.operations[operation]!;
  const { machines, costPerHour, hands, outside, releases, rate } = definition;
  if (outside && outside.from > problem.periods[period]!.from) return [];
  const { promptHours = Infinity, stage = period } = releases[period] ?? {};
  const overhead = hasOverhead ? definition.overhead : { hours: 0, cost: 0 };
  const cost = costPerHour + overhead.cost + tieBreak(problem, period);
  const running = machines.filter((machine) => problem.machines[machine]!.hours[period]! > 0);
  return (machines.length === 0 ? [undefined] : running).flatMap((machine) => {
    const time = slownessOn(definition, machine);
    const run = {
      operation,
      machine,
      weight: outside ? 0 : time + overhead.hours,
      labour: time * hands + overhead.hours,
    };
    if (promptHours === Infinity && !isCounted) return { ...run, column: program.column(cost) };
    const later = { ...run, arrives: stage, column: program.column(cost + EFFORT / 100) };
    if (promptHours === 0) return later;
    const crews = machine === undefined ? crewsFor(definition, problem.workers, period) : 1;
    const hours = Math.min(promptHours, hoursIn([problem.periods[period]!])) / time;
    const finishable = isCounted ? piecesIn(hours * rate) / rate : hours;
    return [{ ...run, column: program.column(cost, crews * finishable) }, later];
  });
}
