import { ensure } from '@shiftloop/plant';
import type { Problem } from '../problem/problem';
import type { Program, Term } from '../solver/program';
import type { PeriodColumns } from './columns';

/** For each material that a period's runs touch, the terms of what they make less what they use. */
export function netOutputTerms(
  problem: Problem,
  { runs }: PeriodColumns,
  hoursPerUnit = 1,
): Map<number, Term[]> {
  const terms = new Map<number, Term[]>();
  for (const { operation, column } of runs) {
    const { inputs, outputs } = problem.operations[operation]!;
    for (const { material, perHour } of outputs)
      ensure(terms, material, () => []).push([column, perHour * hoursPerUnit]);
    for (const { material, perHour } of inputs)
      ensure(terms, material, () => []).push([column, -perHour * hoursPerUnit]);
  }
  return terms;
}

export function inputsOf({ operations }: Problem): Set<number> {
  return new Set(operations.flatMap(({ inputs }) => inputs.map(({ material }) => material)));
}

/** Stock and backlog at the end of each period, with their costs. */
export function addStockBlock(program: Program, problem: Problem, periods: PeriodColumns[]): void {
  const outputs = periods.map((columns) => netOutputTerms(problem, columns));
  const inputs = inputsOf(problem);

  problem.materials.forEach((material, index) => {
    const { stock, backlog, demand, arrivals } = material;
    if (
      stock + backlog === 0 &&
      ![...demand, ...arrivals].some(Boolean) &&
      !outputs.some((net) => net.has(index))
    )
      return;

    let before: { stock: number; backlog: number } | undefined;
    outputs.forEach((net, period) => {
      const after = {
        stock: program.column(material.holdingCost),
        backlog: program.column(material.backlogCost),
      };
      const carried: Term[] = before
        ? [
            [before.stock, 1],
            [before.backlog, -1],
          ]
        : [];
      const owed = demand[period]! + (before ? 0 : backlog);
      program.equal(
        [...carried, ...(net.get(index) ?? []), [after.stock, -1], [after.backlog, 1]],
        owed - arrivals[period]! - (before ? 0 : stock),
      );
      // Only demand makes backlog. Without this, a run could use inputs that do not exist.
      if (inputs.has(index))
        program.atMost(
          before
            ? [
                [after.backlog, 1],
                [before.backlog, -1],
              ]
            : [[after.backlog, 1]],
          owed,
        );
      before = after;
    });
  });
}
