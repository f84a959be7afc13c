import { groupBy, sumOf } from '@shiftloop/plant';
import { Program, type Term, valueOfTerms } from '../solver/program';
import { Session, type Solution } from '../solver/session';
import type { Stake } from './positions';

/** The share of the time that is left which settling priorities may take. */
const TIME_SHARE = 0.5;
/** Lateness beyond a priority's limit costs this many times the dearest of the less urgent. */
const EXCESS_FACTOR = 1000;
const NOISE = 1e-7;

/** The lateness of all orders of one priority, in a row whose limit is yet to be found. */
export interface Rank {
  priority: number;
  lateness: Term[];
  row: number;
  excess: number;
}

/** One for each priority but the last, the most urgent first. A limit has a price, so that rounding cannot make it infeasible. */
export function addRanks(program: Program, stakes: Stake[]): Rank[] {
  const classes = [...groupBy(stakes, ({ priority }) => priority)]
    .filter(([priority]) => priority < Infinity)
    .sort(([a], [b]) => a - b);
  const dearest = stakes.reduce((highest, { cost }) => Math.max(highest, cost), 1);
  return classes.slice(0, -1).map(([priority, own]) => {
    const mean = sumOf(own, ({ cost }) => cost) / own.length || 1;
    const lateness = own.map(({ column, cost }): Term => [column, cost / mean]);
    const excess = program.column(EXCESS_FACTOR * dearest);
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
  let current = session.solveRelaxation(deadline);
  if (ranks.length === 0) return current && { relaxed: current, isSettled: true };
  const stopAt = performance.now() + (deadline - performance.now()) * TIME_SHARE;
  const ignoreAfter = (last: number): void =>
    session.reprice(
      stakes.map(({ priority, column, cost }) => [column, priority > last ? -cost : 0]),
    );

  let settled = 0;
  for (const { priority, lateness, row } of ranks) {
    if (current && valueOfTerms(lateness, current.values) > NOISE) {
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
