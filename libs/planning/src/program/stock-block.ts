import { ensure, keyOf, sumOf } from '@shiftloop/plant';
import type { RunShare } from '../course/allocation';
import { overflowPrice } from '../course/costs';
import { inputsOf } from '../problem/operations';
import type { Material, Problem } from '../problem/problem';
import { type Program, sum, type Term } from '../solver/program';
import { type BatchBlock, periodsSpanned } from './batch-block';
import type { Column, PeriodColumns } from './columns';
import { backlogTerms, type Position, type Positions } from './positions';
import { bufferRoomPrice } from './tie-breaks';

/** The columns of one material in one period. */
export interface StockColumns extends Position {
  /** Placed in this period, whenever it arrives. */
  bought?: number;
  sold?: number;
  disposed?: number;
}

/** Goods that are on their way cost this much a unit and stage, so that nothing is bought before it must be. */
const EARLY_PURCHASE = 1e-4;

export interface StockBlock {
  /** By material and period. Empty for a material that nothing touches. */
  stocks: StockColumns[][];
  overflowColumns: number[];
  purchaseTieBreaks: Term[];
  /** By stage and material, what runs make less what they use. */
  output: Map<number, Map<number, Term[]>>;
  /** By material and stage, the rows in which that stands. */
  outputRows: Map<string, number[]>;
  /** By material. */
  storageRows: Map<number, number[]>;
}

/** Adds the terms of what a period's runs make less what they use, by stage and material. */
export function addOutputTerms(
  problem: Problem,
  runs: (RunShare & Column)[],
  period: number,
  output: StockBlock['output'] = new Map(),
): StockBlock['output'] {
  const add = (stage: number, material: number, term: Term): number =>
    ensure(
      ensure(output, stage, () => new Map<number, Term[]>()),
      material,
      () => [],
    ).push(term);
  for (const { operation, column, arrives = period } of runs) {
    const { inputs, outputs, yields } = problem.operations[operation]!;
    for (const { material, perHour } of outputs)
      add(arrives, material, [column, perHour * yields[period]!]);
    for (const { material, perHour } of inputs) add(period, material, [column, -perHour]);
  }
  return output;
}

/** A sum of terms and a constant. */
export interface Amount {
  terms: Term[];
  given: number;
}

/**
 * Within a period: deliveries and purchases come, batches take their inputs, rate work runs, batches
 * give their outputs, orders ship, and the rest may be sold or disposed of.
 */
export function addStockBlock(
  program: Program,
  problem: Problem,
  periods: PeriodColumns[],
  batches: BatchBlock,
  positions: Positions,
): StockBlock {
  const output: StockBlock['output'] = new Map();
  periods.forEach(({ runs }, period) => addOutputTerms(problem, runs, period, output));
  const [outputRows, storageRows] = [new Map<string, number[]>(), new Map<number, number[]>()];
  const touched = new Set(
    problem.operations.flatMap(({ inputs, outputs }) =>
      [...inputs, ...outputs].map(({ material }) => material),
    ),
  );
  const { taken, made } = batchTerms(problem, batches);
  const [rateInputs, batchInputs] = [inputsOf(problem.operations), inputsOf(problem.slots)];
  const overflowColumns: number[] = [];
  const purchaseTieBreaks: Term[] = [];
  const hedged = new Set(problem.hedges.stock.map(({ material }) => material));

  const stocks = problem.materials.map((material, index) => {
    const margin = problem.cycle ? problem.cycle.margins[index] : 0;
    const isTouched =
      problem.tasks.length > 0 ||
      touched.has(index) ||
      hedged.has(index) ||
      Boolean(material.claims?.length) ||
      [
        material.stock,
        material.backlog,
        ...material.purchases.map(({ limit }) => limit),
        ...material.demand,
        ...material.arrivals,
        ...material.inProcess,
      ].some(Boolean);
    if (margin === undefined || !isTouched) return [];
    const columns = periods.map((_, period): StockColumns => {
      const { price, maxSale, purchases, leadDays } = material;
      const { limit } = purchases[period]!;
      const tieBreak = leadDays > 0 ? EARLY_PURCHASE * (purchases.length - period) : 0;
      const disposed = disposalColumn(program, material, margin);
      const position = positions.at(index, period);
      const bought = limit > 0 ? program.column(price + tieBreak, limit) : undefined;
      purchaseTieBreaks.push(...sum([bought], tieBreak));
      return {
        stock: position.stock,
        backlog: position.backlog,
        bought,
        sold: maxSale > 0 ? program.column(-price, maxSale) : undefined,
        disposed,
      };
    });
    const mayLeave =
      rateInputs.has(index) ||
      batchInputs.has(index) ||
      material.maxSale + material.maxDisposal > 0 ||
      'materials' in problem.terminal ||
      problem.terminal.kind === 'end-value';
    const unavoidable = problem.cycle ? undefined : unavoidableStock(material);
    const roomPrice = bufferRoomPrice(problem, index);
    const limit = ({ terms, given }: Amount, period: number): void => {
      const excess =
        Math.max(0, (unavoidable?.[period] ?? 0) - material.maxStock) +
        (material.purchaseMultiple ?? 0);
      // What is overfull whatever the plan does must not make it infeasible. Nothing may add to it.
      const overflow = excess > 0 ? [program.column(overflowPrice(material), excess)] : [];
      overflowColumns.push(...overflow);
      const row = program.atMost([...terms, ...sum(overflow, -1)], material.maxStock - given);
      if (row !== undefined) ensure(storageRows, index, () => []).push(row);
    };

    columns.forEach((position, period) => {
      const { stock, sold, disposed } = position;
      const before = problem.cycle ? columns.at(period - 1) : columns[period - 1];
      const own = keyOf(index, period);
      const opening: Amount = {
        terms: [
          ...sum(before?.stock ?? []),
          ...arriving(material, columns, period),
          ...(taken.get(own) ?? []),
        ],
        given: material.arrivals[period]! + (before ? 0 : material.stock),
      };
      const running = [...opening.terms, ...(output.get(period)?.get(index) ?? [])];
      const owed = material.claims
        ? owedIn(material, period)
        : material.demand[period]! + (before ? 0 : material.backlog);
      const newBacklog: Term[] = [
        ...backlogTerms(position),
        ...(before ? backlogTerms(before, -1) : []),
      ];
      const leaving = sum([...stock, sold, disposed], -1);
      const given = opening.given + material.inProcess[period]!;
      const rows = [
        program.equal(
          [...running, ...(made.get(own) ?? []), ...leaving, ...newBacklog],
          owed - given - material.batchOutputs[period]!,
        ),
      ];
      outputRows.set(own, rows);

      positions.limitGrowth(index, period, position, before, mayLeave);
      if (taken.has(own)) program.atLeast(opening.terms, -opening.given);
      if (rateInputs.has(index) && problem.tasks.length > 0)
        rows.push(program.atLeast(running, -given));
      if (material.maxStock < Infinity) limit(opening, period);
      if (roomPrice > 0)
        program.atLeast(
          [...opening.terms, [program.column(roomPrice), 1]],
          material.maxStock - opening.given,
        );
    });
    const isOpenEnded = !problem.cycle && !('materials' in problem.terminal);
    if (material.maxStock < Infinity && isOpenEnded)
      limit({ terms: sum(columns.at(-1)!.stock), given: 0 }, periods.length);
    return columns;
  });
  return { stocks, overflowColumns, purchaseTieBreaks, output, outputRows, storageRows };
}

export function owedIn({ claims = [] }: Material, stage: number): number {
  return sumOf(claims, (claim) => (claim.stage === stage ? claim.quantity : 0));
}

/** The purchases that can be used from a stage on. `placed` are those of each stage so far. */
export function arriving(
  { purchases }: Material,
  placed: { bought?: number }[],
  stage: number,
): Term[] {
  return sum(
    placed.filter((_, index) => purchases[index]!.stage === stage).map(({ bought }) => bought),
  );
}

function disposalColumn(
  program: Program,
  { maxDisposal, disposalCost }: Material,
  margin: number,
): number | undefined {
  if (maxDisposal === 0) return undefined;
  const disposed = program.column(disposalCost, margin > 0 ? maxDisposal / 2 : maxDisposal);
  if (margin > 0) program.atLeast([[disposed, 1]], margin);
  return disposed;
}

/** By material and period: what batches take at its start, negated, and what they give at its end. */
function batchTerms(
  problem: Problem,
  { batches }: BatchBlock,
): { taken: Map<string, Term[]>; made: Map<string, Term[]> } {
  const [taken, made] = [new Map<string, Term[]>(), new Map<string, Term[]>()];
  problem.slots.forEach(({ period, inputs, outputs }, slot) => {
    const { size } = batches[slot]!;
    for (const { material, perHour } of inputs)
      ensure(taken, keyOf(material, period), () => []).push([size, -perHour]);
    for (const { material, perHour, period: due } of outputs) {
      for (const end of periodsSpanned(problem, due, due))
        ensure(made, keyOf(material, end), () => []).push([size, perHour]);
    }
  });
  return { taken, made };
}

/** The stock at the start of each period, and after the last, if nothing is started, bought or sold. */
function unavoidableStock({
  stock,
  backlog,
  demand,
  arrivals,
  inProcess,
  batchOutputs,
}: Material): number[] {
  let net = stock - backlog;
  const later = batchOutputs.map((output, period) => {
    net += arrivals[period]! + inProcess[period]! + output - demand[period]!;
    return Math.max(0, net) + (period + 1 < batchOutputs.length ? arrivals[period + 1]! : 0);
  });
  return [stock + arrivals[0]!, ...later];
}
