import { groupBy } from '@shiftloop/plant';
import { hasPooledOrders } from '../problem/book/book';
import type { Problem } from '../problem/problem';
import { type Program, type Term, valueOfTerms } from '../solver/program';
import type { Session, Solution } from '../solver/session';
import type { Stake } from './positions';

/** The share of the time that is left which settling priorities may take. */
const TIME_SHARE = 0.5;
/** Lateness beyond a priority's limit costs this many times the dearest lateness there is. */
const EXCESS_FACTOR = 10;
/** What rounding loses should fall on the least urgent, so the first priority's excess costs up to this much more. */
const EXCESS_RANGE = 1e4;
const NOISE = 1e-7;

/** The lateness of all orders of one priority, in a row whose limit is yet to be found. */
export interface Rank {
  priority: number;
  lateness: Term[];
  row: number;
  excess: number;
}

/**
 * One for each priority that has something below it, the most urgent first.
 * A limit has a price, so that rounding cannot make it infeasible.
 */
export function addRanks(program: Program, { hedges, orders }: Problem, stakes: Stake[]): Rank[] {
  const classes = [...groupBy(stakes, ({ priority }) => priority)]
    .filter(([priority]) => priority < Infinity)
    .sort(([a], [b]) => a - b);
  const dearest = stakes.reduce((highest, { cost }) => Math.max(highest, cost), 1);
  // A rank costs a second solve. Where the book is too large to plan in detail, prices alone make stock give way.
  const outranksStock = hedges.stock.some(({ givesWay }) => givesWay) && !hasPooledOrders(orders);
  const ranked = outranksStock ? classes : classes.slice(0, -1);
  const ratio = Math.min(100, EXCESS_RANGE ** (1 / ranked.length));
  return ranked.map(([priority, own], index) => {
    const typical =
      own
        .map(({ cost }) => cost)
        .filter(Boolean)
        .sort((a, b) => a - b)
        .at((own.length - 1) >> 1) ?? 1;
    const lateness = own.map(({ column, cost }): Term => [column, cost / typical]);
    const excess = program.column(EXCESS_FACTOR * dearest * ratio ** (ranked.length - 1 - index));
    return {
      priority,
      lateness,
      excess,
      row: program.atLeast([...lateness, [excess, -1]], -Infinity),
    };
  });
}

/**
 * Solves the relaxation so that no order is late for the sake of a less urgent one: each priority in
 * turn is planned as if the later ones did not exist, and may then be no later than that.
 */
export function solveByPriority(
  session: Session,
  { ranks, stakes }: { ranks: Rank[]; stakes: Stake[] },
  deadline: number,
): { relaxed: Solution; isSettled: boolean } | undefined {
  const stopAt = performance.now() + (deadline - performance.now()) * TIME_SHARE;
  const ignoreAfter = (last: number): void =>
    session.reprice(
      stakes.map(({ priority, column, cost }) => [column, priority > last ? -cost : 0]),
    );

  // Wherever a plan for all of them is on time, no plan of its own can do better.
  const last = ranks.at(-1)?.priority;
  if (last !== undefined) ignoreAfter(last);
  let current = session.solveRelaxation(deadline);
  if (last === undefined) return current && { relaxed: current, isSettled: true };

  let [settled, counted] = [0, last];
  for (const { priority, lateness, row } of ranks) {
    if (
      current &&
      (counted < priority || (counted > priority && valueOfTerms(lateness, current.values) > NOISE))
    ) {
      counted = priority;
      ignoreAfter(priority);
      current = session.solveRelaxation(stopAt);
    }
    if (!current) break;
    session.limitRow(row, valueOfTerms(lateness, current.values) * (1 + NOISE / 100));
    settled++;
  }
  ignoreAfter(Infinity);
  const relaxed = session.solveRelaxation(deadline);
  return relaxed && { relaxed, isSettled: settled === ranks.length };
}
