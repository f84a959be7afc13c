import type { Problem } from '../problem/problem';
import type { Allocation, Course } from './allocation';

export interface StockPosition {
  stock: number;
  backlog: number;
}

/** For each material, what a period's runs make less what they use. */
export function netOutput({ materials, operations }: Problem, { runs }: Allocation): number[] {
  const net = materials.map(() => 0);
  for (const { operation, hours } of runs) {
    const { inputs, outputs } = operations[operation]!;
    for (const { material, perHour } of outputs) net[material]! += perHour * hours;
    for (const { material, perHour } of inputs) net[material]! -= perHour * hours;
  }
  return net;
}

/** For each material, its stock and backlog at the end of each period. */
export function stockCourse(problem: Problem, course: Course): StockPosition[][] {
  const outputs = course.map((allocation) => netOutput(problem, allocation));
  return problem.materials.map((material, index) => {
    const inflow = outputs.map((net, period) => net[index]! + material.arrivals[period]!);
    // What later runs will use cannot be shipped.
    const reserved = inflow.map(() => 0);
    for (let period = inflow.length - 2; period >= 0; period--) {
      reserved[period] = Math.max(0, reserved[period + 1]! - inflow[period + 1]!);
    }

    let { stock, backlog } = material;
    return inflow.map((quantity, period) => {
      stock += quantity;
      backlog += material.demand[period]!;
      const shipped = Math.max(0, Math.min(backlog, stock - reserved[period]!));
      stock -= shipped;
      backlog -= shipped;
      return { stock: Math.max(0, stock), backlog };
    });
  });
}
