import { hoursIn, piecesIn } from '@shiftloop/plant';
import { noShares } from '../course/allocation';
import type { Problem } from '../problem/problem';
import { countedOperations, crewsFor } from '../problem/releases';
import { slownessOn } from '../problem/runs';
import { trainingPrice } from '../problem/training-price';
import type { Program } from '../solver/program';
import { type Column, type PeriodColumns, total } from './columns';
import { addBooking, addPinned } from './pin-rules';
import { exactPeriods } from './set-up-block';
import { EFFORT, tieBreak } from './tie-breaks';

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
    const [weight, labour] = [outside ? 0 : time + overhead.hours, time * hands + overhead.hours];
    const run = (column: number, arrives?: number): PeriodColumns['runs'][number] => ({
      operation,
      machine,
      weight,
      labour,
      column,
      arrives,
    });
    if (promptHours === Infinity && !isCounted) return run(program.column(cost));
    const later = run(program.column(cost + EFFORT / 100), stage);
    if (promptHours === 0) return later;
    const crews = machine === undefined ? crewsFor(definition, problem.workers, period) : 1;
    const hours = Math.min(promptHours, hoursIn([problem.periods[period]!])) / time;
    const finishable = isCounted ? piecesIn(hours * rate) / rate : hours;
    return [run(program.column(cost, crews * finishable)), later];
  });
}
