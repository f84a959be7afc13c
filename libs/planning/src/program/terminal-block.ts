import { sumOf } from '@shiftloop/plant';
import type { MaterialTarget, ReferenceTarget } from '../problem/batch-problem';
import type { Problem } from '../problem/problem';
import { type Program, sum, type Term } from '../solver/program';
import type { BatchBlock } from './batch-block';
import { backlogTerms } from './positions';
import type { StockBlock, StockColumns } from './stock-block';
import { type ExcessCost, excessCosts, tangentsOf } from './terminal-cost';

/** Values the end of the horizon, and returns the columns that carry that value. */
export function addTerminalBlock(
  program: Program,
  problem: Problem,
  batches: BatchBlock,
  { stocks }: StockBlock,
): number[] {
  const { terminal, cycle, slots, periods } = problem;
  const crossing = [...slots.keys()].filter((slot) => slots[slot]!.last >= periods.length);
  if (cycle?.batches) fixBatches(program, batches, [...slots.keys()], cycle.batches);

  if ('materials' in terminal) {
    if (terminal.batches) fixBatches(program, batches, crossing, terminal.batches);
    return terminal.materials.flatMap((target) =>
      steerTowards(program, problem, terminal, target, stocks[target.material]!.at(-1)),
    );
  }
  if (terminal.kind === 'none') return [];
  fixBatches(program, batches, crossing, []);
  return problem.materials.flatMap(({ endValue }, material) => {
    const last = stocks[material]!.at(-1);
    if (!last || endValue === 0) return [];
    const valued = program.column(-endValue);
    program.equal([[valued, 1], ...sum(last.stock, -1)], 0);
    return [valued];
  });
}

/** Of the given slots, exactly the chosen ones are used. */
function fixBatches(
  program: Program,
  { batches }: BatchBlock,
  slots: number[],
  chosen: { slot: number; size?: number }[],
): void {
  for (const slot of slots) {
    const batch = chosen.find((one) => one.slot === slot);
    program.equal([[batches[slot]!.start, 1]], batch ? 1 : 0);
    if (batch?.size !== undefined) program.equal([[batches[slot]!.size, 1]], batch.size);
  }
}

/** Equation 15: stock and backlog end at or above the reference's, and the excess has its cost. */
function steerTowards(
  program: Program,
  problem: Problem,
  terminal: ReferenceTarget,
  target: MaterialTarget,
  last?: StockColumns,
): number[] {
  if (!last) return [];
  const material = problem.materials[target.material]!;
  const free: ExcessCost = { quadratic: 0, linear: 0 };
  const costs = target.isProduct
    ? excessCosts(terminal, material, target)
    : { stock: free, backlog: free };
  const isRelaxed = terminal.batches === undefined;
  const columns: number[] = [];

  const excessOver = (
    reached: Term[],
    reference: number,
    { quadratic, linear }: ExcessCost,
    limit: number,
    largest: number,
    shortPrice: number,
  ): void => {
    const excess = program.column(linear, isRelaxed ? Infinity : limit);
    const short: Term[] = isRelaxed ? [[program.column(shortPrice, reference), 1]] : [];
    program.equal([...reached, [excess, -1], ...short], reference);
    const tangents = tangentsOf(quadratic, largest);
    const squared = tangents.length > 0 ? [program.column(1)] : [];
    for (const { slope, intercept } of tangents)
      program.atLeast(
        [
          [squared[0]!, 1],
          [excess, -slope],
        ],
        intercept,
      );
    columns.push(excess, ...squared, ...short.map(([shortfall]) => shortfall));
  };
  const owed = material.backlog + sumOf(material.demand.slice(0, problem.periods.length), Number);
  const made = sumOf(
    problem.slots,
    ({ max, outputs }) =>
      max * sumOf(outputs, (flow) => (flow.material === target.material ? flow.perHour : 0)),
  );
  const mostStock = Math.min(material.maxStock, material.stock + made + owed);
  excessOver(
    sum(last.stock),
    target.stock,
    costs.stock,
    target.headroom,
    mostStock,
    material.backlogCost * problem.periods.length,
  );
  excessOver(backlogTerms(last), target.backlog, costs.backlog, Infinity, owed, 0);
  return columns;
}
