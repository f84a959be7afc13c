import { sizeOf, type Target } from '../problem/hedges/hedge';
import type { Problem } from '../problem/problem';
import type { Program, Term } from '../solver/program';
import type { StockBlock } from './stock-block';

/** Whatever `reached` lacks of the target goes missing from its tranches, at their prices. */
export function aimAt(program: Program, target: Target, reached: Term[]): void {
  const missing = target.tranches.map(({ width, price }): Term => [
    program.column(price, width),
    1,
  ]);
  program.atLeast([...reached, ...missing], sizeOf(target));
}

export function addStockHedges(
  program: Program,
  { hedges }: Problem,
  { stocks }: StockBlock,
): void {
  for (const { material, targets } of hedges.stock)
    for (const target of targets)
      aimAt(program, target, [[stocks[material]![target.period]!.stock, 1]]);
}
