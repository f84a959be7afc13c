import { addTo, groupBy } from '@shiftloop/plant';
import type { Allocation } from '../course/allocation';
import { netOutput } from '../course/schedule';
import type { Order } from '../problem/book/book';
import type { Problem } from '../problem/problem';

const NOISE = 1e-6;

/** What hangs on an operation's exact hours in the first period. */
export interface Finish {
  /** The slots that complete orders which are due, or promised, before the next period. */
  pressingSlots: number;
  /** An order that is not overdue for other reasons needs the last of its hours too. */
  needsAll: boolean;
}

/** By operation. An operation inherits what hangs on those that it supplies. */
export function finishesOf(problem: Problem, exact: Allocation, slot: number): Map<number, Finish> {
  const finishes = new Map<number, Finish>();
  if (!problem.terms.orderBook) return finishes;
  const { operations, materials } = problem;
  const hours = new Map<number, number>();
  for (const run of exact.runs) addTo(hours, run.operation, run.hours);
  const stocks = materials.map(({ stock, arrivals }) => stock + arrivals[0]!);
  const made = new Map<number, number>();
  for (const [operation, own] of hours)
    for (const { material, perHour } of operations[operation]!.outputs)
      addTo(made, material, perHour * operations[operation]!.yields[0]! * own);
  const { pressing, wanted } = stakesIn(
    problem,
    netOutput(problem, exact, 0).map((net, material) => net + stocks[material]!),
  );

  for (const [operation, own] of [...hours].sort(([a], [b]) => b - a)) {
    const { inputs, outputs } = operations[operation]!;
    const share = Math.max(
      0,
      ...outputs.map(
        ({ material }) =>
          ((pressing.get(material) ?? 0) - stocks[material]!) / made.get(material)! || 0,
      ),
    );
    const pressingSlots = Math.ceil((Math.min(1, share) * own) / slot - 1e-5);
    const needsAll = outputs.some(({ material }) => wanted.has(material));
    finishes.set(operation, { pressingSlots, needsAll });
    for (const { material, perHour } of inputs) {
      addTo(pressing, material, perHour * pressingSlots * slot);
      if (needsAll) wanted.add(material);
    }
  }
  return finishes;
}

/** By material, what the pressing orders that `ready` completes come to; and the materials whose last units an order needs. */
function stakesIn(
  { orders, periods, later }: Problem,
  ready: number[],
): { pressing: Map<number, number>; wanted: Set<number> } {
  const next = periods[1]?.from ?? later.from;
  const [pressing, wanted] = [new Map<number, number>(), new Set<number>()];
  const dateOf = ({ promised, due }: Order): number => promised ?? due;
  for (const [material, own] of groupBy(orders, (order) => order.material)) {
    let left = ready[material]!;
    for (const order of own.sort((a, b) => dateOf(a) - dateOf(b))) {
      left -= order.quantity;
      const isPressing = dateOf(order) <= next;
      if (left > -NOISE || !isPressing) wanted.add(material);
      if (left < -NOISE) break;
      if (isPressing) addTo(pressing, material, order.quantity);
    }
  }
  return { pressing, wanted };
}
