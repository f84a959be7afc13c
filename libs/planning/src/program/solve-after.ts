import { addTo, keyOf } from '@shiftloop/plant';
import { type Allocation, SAME_HOURS } from '../course/allocation';
import type { Movement } from '../course/movement';
import { overtimeOf } from '../course/overtime';
import type { Trade } from '../course/schedule';
import type { Problem } from '../problem/problem';
import { diveAfresh, improve } from '../solver/search';
import type { Solution } from '../solver/session';
import { isWithin } from '../solver/session';
import { firstPeriodColumns, readSchedule } from './read-schedule';
import type { SolvedHorizon } from './solve-horizon';

/** Hours by trainee and skill. */
function trainingOf({ training }: Allocation): Map<string, number> {
  const totals = new Map<string, number>();
  for (const { worker, skill, hours } of training) addTo(totals, keyOf(worker, skill), hours);
  return totals;
}

function totalsOf(allocation: Allocation): Map<string, number> {
  const totals = trainingOf(allocation);
  for (const { operation, hours } of allocation.runs) addTo(totals, keyOf(operation), hours);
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
  movement: Movement,
  trades: Trade[],
  problem: Problem,
  { model, session, solution }: SolvedHorizon,
  deadline: number,
): Solution | undefined {
  const { work, runs, training } = model.periods[0]!;
  for (const { column } of [...work, ...runs]) session.fix(column, 0);
  const trained = trainingOf(first);
  for (const { worker, skill, column } of training) {
    session.fix(column, trained.get(keyOf(worker, skill)) ?? 0);
    trained.delete(keyOf(worker, skill));
  }
  session.shiftRows(
    [...movement].flatMap(([stage, moved]) =>
      [...moved].flatMap(([material, quantity]) =>
        (model.outputRows.get(keyOf(material, stage)) ?? []).map((row): [number, number] => [
          row,
          quantity,
        ]),
      ),
    ),
  );
  for (const column of firstPeriodColumns(problem, model))
    session.fixForGood(column, solution.values[column]!);

  const bought = new Map(
    trades.filter(({ period }) => period === 0).map((trade) => [trade.material, trade.bought]),
  );
  model.stocks.forEach(([own], material) => {
    if (own?.bought === undefined) return;
    // The schedule leaves out what is bought only to be sold again.
    const isLot = problem.materials[material]!.purchaseMultiple !== undefined;
    session.fixForGood(
      own.bought,
      Math.max(bought.get(material) ?? 0, isLot ? 0 : solution.values[own.bought]!),
    );
  });
  for (const row of [...model.rows[0]!.all, ...model.firstCutRows, ...model.firstSetUpRows])
    session.settleRow(row);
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
  const overfull = (): Solution | undefined => {
    // Work that found no place leaves its inputs in their store, and whole pieces can overfill one.
    for (const row of [...model.storageRows.values()].flat()) session.limitRow(row, Infinity);
    return anew();
  };
  const asPlanned = session.solveRelaxation(deadline);
  if (!asPlanned) return anew() ?? overfull();
  // Work that slips needs set-ups that the later periods were not given.
  if (
    model.setUpChoices.length === 0 ||
    isWithin(problem.optimalityGap, asPlanned.objective, solution.objective)
  )
    return asPlanned;
  const revised = diveAfresh(session, model.choices, deadline);
  return revised && revised.objective < asPlanned.objective ? revised : asPlanned;
}
