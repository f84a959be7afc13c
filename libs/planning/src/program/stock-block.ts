import { ensure, keyOf } from '@shiftloop/plant';
import { overflowPrice } from '../course/costs';
import type { Material, Problem } from '../problem/problem';
import type { Program, Term } from '../solver/program';
import { type BatchBlock, periodsSpanned } from './batch-block';
import type { PeriodColumns } from './columns';

/** The columns of one material in one period. Stock and backlog are those at its end. */
export interface StockColumns {
  stock: number;
  backlog: number;
  bought?: number;
  sold?: number;
  disposed?: number;
}

export interface StockBlock {
  /** By material and period. Empty for a material that nothing touches. */
  stocks: StockColumns[][];
  overflowColumns: number[];
}

/** For each material that a period's runs touch, the terms of what they make less what they use. */
export function netOutputTerms(
  problem: Problem,
  { runs }: PeriodColumns,
  period: number,
  hoursPerUnit = 1,
): Map<number, Term[]> {
  const terms = new Map<number, Term[]>();
  for (const { operation, column } of runs) {
    const { inputs, outputs, yields } = problem.operations[operation]!;
    for (const { material, perHour } of outputs)
      ensure(terms, material, () => []).push([column, perHour * yields[period]! * hoursPerUnit]);
    for (const { material, perHour } of inputs)
      ensure(terms, material, () => []).push([column, -perHour * hoursPerUnit]);
  }
  return terms;
}

export function inputsOf(users: { inputs: { material: number }[] }[]): Set<number> {
  return new Set(users.flatMap(({ inputs }) => inputs.map(({ material }) => material)));
}

/** A sum of terms and a constant. */
interface Amount {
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
): StockBlock {
  const runs = periods.map((columns, period) => netOutputTerms(problem, columns, period));
  const { taken, made } = batchTerms(problem, batches);
  const [rateInputs, batchInputs] = [inputsOf(problem.operations), inputsOf(problem.slots)];
  const overflowColumns: number[] = [];

  const stocks = problem.materials.map((material, index) => {
    const margin = problem.cycle ? problem.cycle.margins[index] : 0;
    const isTouched =
      problem.tasks.length > 0 ||
      runs.some((net) => net.has(index)) ||
      [
        material.stock,
        material.backlog,
        ...material.maxPurchase,
        ...material.demand,
        ...material.arrivals,
      ].some(Boolean);
    if (margin === undefined || !isTouched) return [];
    const columns = periods.map((_, period) => stockColumns(program, material, period, margin));
    const mayLeave =
      rateInputs.has(index) ||
      batchInputs.has(index) ||
      material.maxSale + material.maxDisposal > 0 ||
      'materials' in problem.terminal ||
      problem.terminal.kind === 'end-value';
    const unavoidable = problem.cycle ? undefined : unavoidableStock(material);
    const limit = ({ terms, given }: Amount, period: number): void => {
      const excess = (unavoidable?.[period] ?? 0) - material.maxStock;
      // What is overfull whatever the plan does must not make it infeasible. Nothing may add to it.
      const overflow = excess > 0 ? [program.column(overflowPrice(material), excess)] : [];
      overflowColumns.push(...overflow);
      program.atMost(
        [...terms, ...overflow.map((column): Term => [column, -1])],
        material.maxStock - given,
      );
    };

    columns.forEach(({ stock, backlog, bought, sold, disposed }, period) => {
      const before = problem.cycle ? columns.at(period - 1) : columns[period - 1];
      const own = keyOf(index, period);
      const opening: Amount = {
        terms: [...optional(before?.stock, 1), ...optional(bought, 1), ...(taken.get(own) ?? [])],
        given: material.arrivals[period]! + (before ? 0 : material.stock),
      };
      const running = [...opening.terms, ...(runs[period]!.get(index) ?? [])];
      const owed = material.demand[period]! + (before ? 0 : material.backlog);
      const newBacklog: Term[] = [[backlog, 1], ...optional(before?.backlog, -1)];
      const leaving: Term[] = [[stock, -1], ...optional(sold, -1), ...optional(disposed, -1)];
      program.equal(
        [...running, ...(made.get(own) ?? []), ...leaving, ...newBacklog],
        owed - opening.given - material.batchOutputs[period]!,
      );

      // Only demand makes backlog. Without this, goods that do not exist could be used or sold.
      if (mayLeave) program.atMost(newBacklog, owed);
      if (taken.has(own)) program.atLeast(opening.terms, -opening.given);
      if (rateInputs.has(index) && problem.tasks.length > 0)
        program.atLeast(running, -opening.given);
      if (material.maxStock < Infinity) limit(opening, period);
    });
    const isOpenEnded = !problem.cycle && !('materials' in problem.terminal);
    if (material.maxStock < Infinity && isOpenEnded)
      limit({ terms: [[columns.at(-1)!.stock, 1]], given: 0 }, periods.length);
    return columns;
  });
  return { stocks, overflowColumns };
}

function stockColumns(
  program: Program,
  material: Material,
  period: number,
  margin: number,
): StockColumns {
  const { holdingCost, backlogCost, price, maxSale, maxDisposal, disposalCost } = material;
  const maxPurchase = material.maxPurchase[period]!;
  const disposed =
    maxDisposal > 0
      ? program.column(disposalCost, margin > 0 ? maxDisposal / 2 : maxDisposal)
      : undefined;
  if (disposed !== undefined && margin > 0) program.atLeast([[disposed, 1]], margin);
  return {
    stock: program.column(holdingCost),
    backlog: program.column(backlogCost),
    bought: maxPurchase > 0 ? program.column(price, maxPurchase) : undefined,
    sold: maxSale > 0 ? program.column(-price, maxSale) : undefined,
    disposed,
  };
}

function optional(column: number | undefined, coefficient: number): Term[] {
  return column === undefined ? [] : [[column, coefficient]];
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
function unavoidableStock({ stock, backlog, demand, arrivals, batchOutputs }: Material): number[] {
  let net = stock - backlog;
  const later = batchOutputs.map((output, period) => {
    net += arrivals[period]! + output - demand[period]!;
    return Math.max(0, net) + (period + 1 < batchOutputs.length ? arrivals[period + 1]! : 0);
  });
  return [stock, ...later];
}
