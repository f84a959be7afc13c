import { addTo, keyOf } from '@shiftloop/plant';
import { type Allocation, SAME_HOURS } from '../course/allocation';
import { overtimeOf } from '../course/overtime';
import type { Trade } from '../course/schedule';
import type { Problem } from '../problem/problem';
import { diveAfresh, improve } from '../solver/search';
import type { Solution } from '../solver/session';
import { firstPeriodColumns, readSchedule } from './read-schedule';
import type { SolvedHorizon } from './solve-horizon';

/** Hours by operation and by trainee: all that later periods depend on. */
function totalsOf({ runs, training }: Allocation): Map<string, number> {
  const totals = new Map<string, number>();
  for (const { operation, hours } of runs) addTo(totals, keyOf(operation), hours);
  for (const { worker, skill, hours } of training) addTo(totals, keyOf(worker, skill), hours);
  return totals;
}

export function sameHours(a: Allocation, b: Allocation): boolean {
  const differences = totalsOf(a);
  for (const [key, hours] of totalsOf(b)) addTo(differences, key, -hours);
  return [...differences.values()].every((difference) => Math.abs(difference) < SAME_HOURS);
}

/** The best later periods once the first is as given. */
export function solveAfter(
  first: Allocation,
  trades: Trade[],
  problem: Problem,
  { model, session, solution }: SolvedHorizon,
  deadline: number,
): Solution | undefined {
  const totals = totalsOf(first);
  const fixOnce = (key: string, column: number): void => {
    session.fix(column, totals.get(key) ?? 0);
    totals.delete(key);
  };
  const { work, runs, training } = model.periods[0]!;

  for (const { column } of work) session.fix(column, 0);
  for (const { operation, column } of runs) fixOnce(keyOf(operation), column);
  for (const { worker, skill, column } of training) fixOnce(keyOf(worker, skill), column);
  for (const column of firstPeriodColumns(problem, model))
    session.fixForGood(column, solution.values[column]!);

  const bought = new Map(
    trades.filter(({ period }) => period === 0).map((trade) => [trade.material, trade.bought]),
  );
  model.stocks.forEach(([own], material) => {
    if (own?.bought === undefined) return;
    const isLot = problem.materials[material]!.purchaseMultiple !== undefined;
    session.fixForGood(
      own.bought,
      isLot ? (bought.get(material) ?? 0) : solution.values[own.bought]!,
    );
  });
  for (const row of [...model.rows[0]!.all, ...model.firstCutRows]) session.settleRow(row);
  for (const column of model.firstOvertime.values()) session.release(column);
  // The week has lost this overtime, though the work that took it is no longer in the program.
  for (const { worker, hours } of overtimeOf(
    problem,
    [first],
    readSchedule(problem, model, solution.values),
  )) {
    const column = model.firstOvertime.get(worker);
    if (column !== undefined)
      session.keepAbove(
        column,
        Math.min(hours, problem.workers[worker]!.limits[0]!.overtimeInWeek),
      );
  }

  // With less training or output than planned, a later certificate or batch can be out of reach.
  const anew = (): Solution | undefined =>
    problem.tasks.length > 0
      ? improve(session, undefined, problem.optimalityGap, deadline)
      : diveAfresh(session, model.choices, deadline);
  return session.solveRelaxation(deadline) ?? anew();
}
