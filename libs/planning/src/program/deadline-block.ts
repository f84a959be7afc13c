import { groupBy, sumOf } from '@shiftloop/plant';
import type { Deadline } from '../problem/book/book';
import type { Problem } from '../problem/problem';
import { type Program, sum, type Term } from '../solver/program';
import type { PeriodColumns } from './columns';
import { EarlyHours } from './early-hours';
import { backlogTerms, type Position, type Positions } from './positions';
import type { Amount, StockBlock } from './stock-block';
import { addOutputTerms } from './stock-block';
import type { TailBlock } from './tail-block';

export interface DeadlineBlock {
  /** The price of deadlines that are missed, but for those within the first period: the timetable settles them. */
  missedCost: Term[];
  /** The rows that divide the first period. */
  firstCutRows: number[];
}

/** Times within a period, and the dates that the last plan gave. */
export function addDeadlineBlock(
  program: Program,
  problem: Problem,
  periods: PeriodColumns[],
  { stocks, tailPositions }: StockBlock & TailBlock,
  { stakes }: Positions,
): DeadlineBlock {
  const block: DeadlineBlock = { missedCost: [], firstCutRows: [] };
  if (!problem.terms.orderBook) return block;
  const positionAt = (material: number, stage: number): Position | undefined =>
    stocks[material]![stage] ?? tailPositions[material]![stage - periods.length];
  // Dates were given with the priorities in view, so keeping all of them comes before bettering any.
  const priorities = [...new Set(problem.orders.map(({ priority }) => priority))].sort(
    (a, b) => b - a,
  );
  const rankOf = ({ priority, isPromise }: Deadline): number =>
    isPromise && priorities.length > 1 ? -1 - priorities.indexOf(priority) : priority;
  const aimAt = (deadline: Deadline, { terms, given }: Amount): Term => {
    const { target, price } = deadline;
    const column = program.column(price);
    stakes.push({ priority: rankOf(deadline), column, cost: price });
    program.atLeast([...terms, [column, 1]], target - given);
    return [column, price];
  };
  /** Stock less the backlog that counts, at the end of a stage or else now. */
  const netAt = (deadline: Deadline, stage: number): Amount => {
    const { material } = deadline;
    const position = positionAt(material, stage);
    if (position)
      return {
        terms: [...sum(position.stock), ...backlogTerms(position, -1, countsUpTo(deadline))],
        given: 0,
      };
    return { terms: [], given: problem.materials[material]!.stock };
  };

  const byStage = groupBy(problem.deadlines, ({ stage }) => stage);
  for (const [period, columns] of periods.entries()) {
    const within = (byStage.get(period) ?? []).filter(
      ({ time }) => time < problem.periods[period]!.to,
    );
    const firstRow = program.rowCount;
    const early = new EarlyHours(
      program,
      problem,
      period,
      columns,
      stocks,
      delayedInto(problem, periods, period),
      within,
    );

    for (const deadline of within) {
      const { time, isPromise, material } = deadline;
      // Where there are more times than cuts, a due time errs on the safe side, and a promise on the lenient.
      const cut = isPromise
        ? (early.cuts.find((one) => one >= time) ?? problem.periods[period]!.to)
        : (early.cuts.findLast((one) => one <= time) ?? 0);
      const [net, gain] = [netAt(deadline, period - 1), early.gainBy(material, cut)];
      const missed = aimAt(deadline, {
        terms: [...net.terms, ...gain.terms],
        given: net.given + gain.given,
      });
      if (period > 0) block.missedCost.push(missed);
    }
    if (period === 0) block.firstCutRows = program.rowsSince(firstRow);
  }

  for (const deadline of problem.deadlines) {
    const { stage, time, material } = deadline;
    if (time < (problem.periods[stage]?.to ?? 0)) continue;
    const { claims = [] } = problem.materials[material]!;
    const shipped = sumOf(claims, (claim) =>
      claim.stage === stage && claim.priority <= countsUpTo(deadline) ? claim.quantity : 0,
    );

    block.missedCost.push(aimAt(deadline, { ...netAt(deadline, stage), given: shipped }));
  }
  return block;
}

/** Less urgent orders yield to a due time. Dates were given for all orders together. */
function countsUpTo({ isPromise, priority }: Deadline): number {
  return isPromise ? Infinity : priority;
}

/** The first period's is left out: once that has its timetable, its columns stand for nothing. */
function delayedInto(
  problem: Problem,
  periods: PeriodColumns[],
  stage: number,
): Map<number, Term[]> {
  const output: StockBlock['output'] = new Map();
  for (let period = 1; period < stage; period++)
    addOutputTerms(
      problem,
      periods[period]!.runs.filter(({ arrives }) => arrives === stage),
      period,
      output,
    );
  return output.get(stage) ?? new Map<number, Term[]>();
}
