import { addTo, FOREVER, groupBy } from '@shiftloop/plant';
import type { Allocation } from '../course/allocation';
import { netOutput } from '../course/schedule';
import type { Problem } from '../problem/problem';

const NOISE = 1e-6;

/** What hangs on the last minutes of an operation's exact hours. */
export interface Finish {
  /** Rounding them down would leave an order unfinished that they complete. */
  completes: boolean;
  /** An order that they complete is due, or promised, before the next period. */
  isPressing: boolean;
}

/** By operation. An operation inherits what hangs on those that it supplies. */
export function finishesOf(problem: Problem, exact: Allocation, slot: number): Map<number, Finish> {
  const finishes = new Map<number, Finish>();
  if (!problem.terms.orderBook) return finishes;
  const { operations, materials, periods, later } = problem;
  const hours = new Map<number, number>();
  for (const run of exact.runs) addTo(hours, run.operation, run.hours);
  const net = netOutput(problem, exact, 0);
  const orders = groupBy(problem.orders, ({ material }) => material);
  const next = periods[1]?.from ?? later.from;
  /** By material: what hangs on it as an input. */
  const needed = new Map<number, Finish>();

  for (const index of [...hours.keys()].sort((a, b) => b - a)) {
    const { inputs, outputs } = operations[index]!;
    const finish = { completes: false, isPressing: false };
    for (const { material, perHour } of outputs) {
      let surplus = materials[material]!.stock + materials[material]!.arrivals[0]! + net[material]!;
      const hangs = (more: Finish | undefined): void => {
        if (!more || surplus < -NOISE || surplus >= perHour * slot - NOISE) return;
        finish.completes ||= more.completes;
        finish.isPressing ||= more.isPressing;
      };
      hangs(needed.get(material));
      for (const { quantity, due, promised = FOREVER } of orders.get(material) ?? []) {
        surplus -= quantity;
        hangs({ completes: true, isPressing: Math.min(due, promised) <= next });
        hangs(needed.get(material));
      }
    }
    finishes.set(index, finish);
    for (const { material } of finish.completes ? inputs : [])
      needed.set(material, {
        completes: true,
        isPressing: finish.isPressing || (needed.get(material)?.isPressing ?? false),
      });
  }
  return finishes;
}
