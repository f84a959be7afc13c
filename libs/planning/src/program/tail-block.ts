import { DEFAULT_PRIORITY, firstEndingAfter, keyOf } from '@shiftloop/plant';
import { overflowPrice } from '../course/costs';
import type { PooledLoad } from '../problem/book/book';
import { inputsOf } from '../problem/operations';
import type { Problem } from '../problem/problem';
import { type Program, sum, type Term } from '../solver/program';
import { BucketWork } from './bucket-work';
import { tieBreak } from './tie-breaks';
import { backlogTerms, type Position, type Positions } from './positions';
import { arriving, owedIn, type StockBlock } from './stock-block';

export interface TailBlock {
  /** By material and bucket. Empty for a material that nothing there touches. */
  tailPositions: Position[][];
  /** All that the tail adds to the objective. */
  tailCost: { terms: Term[]; constant: number };
}

/** The rest of the order book: the same balances as in the horizon, over buckets of time and crews of people. */
export function addTailBlock(
  program: Program,
  problem: Problem,
  { stocks, output: delayed, outputRows }: StockBlock,
  positions: Positions,
): TailBlock {
  const { tail, periods, materials } = problem;
  const [firstColumn, constant] = [program.costs.length, program.constant];
  const works = tail.buckets.map((bucket) => new BucketWork(program, bucket));
  tail.buckets.forEach(({ from, to }, index) => {
    for (const step of tail.steps.filter(({ outside }) => !outside || outside.from < to)) {
      const ready =
        step.waitMs > 0 ? firstEndingAfter(tail.buckets, (from + to) / 2 + step.waitMs) : index;
      works[index]!.run(
        step,
        step.costPerHour + tieBreak(problem, periods.length + index),
        works[ready] ?? works.at(-1),
      );
    }
  });
  for (const load of tail.loads) addPooledLoad(program, problem, load, works, positions);
  for (const work of works) work.addLimits();

  const inputs = inputsOf(tail.steps);
  const hedged = new Set(problem.hedges.stock.map(({ material }) => material));
  const tailPositions = materials.map((material, index) => {
    const near = stocks[index]!;
    const isTouched =
      material.claims?.length || hedged.has(index) || works.some(({ output }) => output.has(index));
    if (!isTouched) return [];
    const placed: { bought?: number }[] = periods.map((_, period) => near[period] ?? {});
    let before: Position | undefined = near.at(-1);
    return works.map(({ output }, bucket) => {
      const stage = periods.length + bucket;
      const position = positions.at(index, stage);
      const { limit } = material.purchases[stage]!;
      placed.push({ bought: limit > 0 ? program.column(material.price, limit) : undefined });
      const row = program.equal(
        [
          ...(before ? [...sum(before.stock), ...backlogTerms(before, -1)] : []),
          ...arriving(material, placed, stage),
          ...(output.get(index) ?? []),
          ...(delayed.get(stage)?.get(index) ?? []),
          ...sum(position.stock, -1),
          ...backlogTerms(position),
        ],
        owedIn(material, stage) - material.arrivals[stage]! - material.inProcess[stage]!,
      );
      outputRows.set(keyOf(index, stage), [row]);
      positions.limitGrowth(index, stage, position, before, inputs.has(index));
      if (material.maxStock < Infinity)
        program.atMost(
          [...sum(position.stock), [program.column(overflowPrice(material)), -1]],
          material.maxStock,
        );
      return (before = position);
    });
  });

  const terms: Term[] = [];
  for (let column = firstColumn; column < program.costs.length; column++)
    if (program.costs[column]) terms.push([column, program.costs[column]!]);
  return { tailPositions, tailCost: { terms, constant: program.constant - constant } };
}

/** Its hours can be done early or late like any work, but only in the tail, where nothing is issued. */
function addPooledLoad(
  program: Program,
  { tail }: Problem,
  load: PooledLoad,
  works: BucketWork[],
  positions: Positions,
): void {
  const done: number[] = [];
  let due = 0;
  works.forEach((work, bucket) => {
    const column = program.column(0);
    work.ask(column, load);
    done.push(column);
    due += load.hours[bucket]!;
    if (due === 0) return;
    const cost = load.price * tail.buckets[bucket]!.weight;
    const late = program.column(cost);
    positions.stakes.push({ priority: DEFAULT_PRIORITY, column: late, cost });
    program.atLeast(sum([...done, late]), due);
  });
}
