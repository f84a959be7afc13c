import { sumOf } from '@shiftloop/plant';
import { inMultiples, type Trade, type Schedule, type StockPosition } from '../course/schedule';
import type { Problem } from '../problem/problem';
import type { Term } from '../solver/program';
import type { HorizonModel } from './horizon-model';
import type { Position } from './positions';

/** Less than this is the solver's noise. */
const NOISE = 1e-6;

export function readSchedule(
  problem: Problem,
  model: HorizonModel,
  values: Float64Array,
): Schedule {
  const valueOf = (column?: number): number =>
    column === undefined || values[column]! < NOISE ? 0 : values[column]!;
  const costOf = (columns: number[]): number =>
    sumOf(columns, (column) => valueOf(column) * model.program.costs[column]!);
  const priceOf = (terms: Term[]): number =>
    sumOf(terms, ([column, price]) => valueOf(column) * price);
  const positionOf = (position: Position): StockPosition => ({
    stock: sumOf(position.stock, valueOf),
    backlog: sumOf(position.backlog, ({ column }) => valueOf(column)),
  });
  const untouched = problem.periods.map((): StockPosition => ({ stock: 0, backlog: 0 }));
  const trades: Trade[] = [];
  model.stocks.forEach((columns, material) =>
    columns.forEach(({ bought, sold, disposed }, period) => {
      if ((bought ?? sold ?? disposed) === undefined) return;
      // Buying and selling have one price, so doing both is the same as doing less of each.
      const both = Math.min(valueOf(bought), valueOf(sold));
      const netted =
        both > 0 && !isUsed(problem, material) && !problem.materials[material]!.leadDays ? both : 0;
      trades.push({
        material,
        period,
        bought: valueOf(bought) - netted,
        sold: valueOf(sold) - netted,
        disposed: valueOf(disposed),
      });
    }),
  );
  return {
    starts: problem.slots.flatMap((slot, index) => {
      const size = valueOf(model.batches[index]!.size);
      return size > 0 ? { ...slot, size } : [];
    }),
    operators: model.loads[0]!.operators.filter(({ column }) => valueOf(column) > 0.5).map(
      ({ worker, skill }) => ({ worker, skill }),
    ),
    jobs: problem.jobSlots.filter((_, slot) => valueOf(model.jobColumns[slot]) > 0.5),
    trades: inMultiples(problem, trades).filter(
      ({ bought, sold, disposed }) => bought + sold + disposed > 0,
    ),
    positions: model.stocks.map((own) => (own.length > 0 ? own.map(positionOf) : untouched)),
    tailPositions: model.tailPositions.map((own) => own.map(positionOf)),
    setUpCost: priceOf(model.laterSetUpCost),
    backlogCost: priceOf(model.backlogCost),
    terminalCost:
      costOf(model.terminalColumns) +
      model.tailCost.constant +
      priceOf([...model.tailCost.terms, ...model.unmadeCost, ...model.purchaseTieBreaks]),
    penalties:
      costOf([...model.penaltyColumns, ...model.overflowColumns]) + priceOf(model.missedCost),
  };
}

/** Then a purchase may be needed at the period's start, before the goods that are sold at its end exist. */
function isUsed({ operations, tasks }: Problem, material: number): boolean {
  return [...operations, ...tasks].some(({ inputs }) =>
    inputs.some((flow) => flow.material === material),
  );
}

/** The columns of the first period's batches, operators, jobs and set-ups. */
export function firstPeriodColumns(
  { slots, jobSlots }: Problem,
  { batches, loads, jobColumns, firstSetUpColumns }: HorizonModel,
): number[] {
  return [
    ...firstSetUpColumns,
    ...jobColumns.filter((_, slot) => jobSlots[slot]!.period === 0),

    ...batches
      .filter((_, slot) => slots[slot]!.period === 0)
      .flatMap(({ start, size }) => [start, size]),
    ...loads[0]!.operators.map(({ column }) => column),
  ];
}
