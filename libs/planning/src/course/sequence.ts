import { makersOf } from '../problem/operations';
import type { Problem } from '../problem/problem';

/** How many operations come before each one in its longest chain of supply. */
export function depthsOf({ operations }: Problem): number[] {
  const makers = makersOf(operations);
  const depths: number[] = [];
  for (const { inputs } of operations) {
    const suppliers = inputs.flatMap(({ material }) => makers.get(material) ?? []);
    depths.push(Math.max(0, ...suppliers.map((supplier) => (depths[supplier] ?? -1) + 1)));
  }
  return depths;
}

/** The operations, the most urgent first, and each after those that supply it. */
export function byUrgencyAndSupply(problem: Problem): number[] {
  const { operations } = problem;
  const depths = depthsOf(problem);
  return [...operations.keys()].sort(
    (a, b) => operations[a]!.urgency - operations[b]!.urgency || depths[a]! - depths[b]!,
  );
}
