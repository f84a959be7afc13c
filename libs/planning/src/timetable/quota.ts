import { addTo, DEFAULT_PRIORITY, ensure } from '@shiftloop/plant';
import type { Allocation } from '../course/allocation';
import { movementOfRuns } from '../course/movement';
import type { Order } from '../problem/book/book';
import { nextStart } from '../problem/book/later-shifts';
import type { Problem } from '../problem/problem';

const SAME_QUANTITY = 1e-6;

/** What a period's timetable should hold. */
export interface Quota {
  allocation: Allocation;
  /** The share that is kept of each standing booking. */
  kept: Map<number, number>;
  /** By operation, the hours of later periods that could be done now instead. */
  ahead: Map<number, number>;
  /** The most pressing first. */
  needs: Need[];
}

/** Goods that the quota is meant to have ready. */
export interface Need {
  material: number;
  quantity: number;
  priority: number;
  /** Of a unit that is a period late. */
  price: number;
  due: number;
  promised?: number;
  /** It is wanted before the next period. */
  isDue: boolean;
  /** It is all that an order lacks, so that the time at which it is ready counts. */
  completes: boolean;
}

export function hoursByOperation(course: Allocation[]): Map<number, number> {
  const totals = new Map<number, number>();
  for (const { runs } of course)
    for (const { operation, hours } of runs) addTo(totals, operation, hours);
  return totals;
}

/** What a period's `goods` are for, by material: orders under the rules of the order book, and else the period's demand. */
export function needsOf(
  problem: Problem,
  period: number,
  orders: Order[],
  goods: (material: number) => number,
): Need[] {
  const { materials, periods, terms } = problem;
  const next = nextStart(problem, period);
  const end = periods[period]!.to;
  const left = new Map<number, number>();
  const take = (material: number, wanted: number): number => {
    const taken = Math.min(
      wanted,
      Math.max(
        0,
        ensure(left, material, () => goods(material)),
      ),
    );
    addTo(left, material, -taken);
    return taken;
  };
  const ordered = (terms.orderBook ? orders.filter(({ isPooled }) => !isPooled) : [])
    .toSorted((a, b) => (a.promised ?? a.due) - (b.promised ?? b.due))
    .map(({ material, quantity: wanted, priority, due, promised }): Need => {
      const quantity = take(material, wanted);
      const { claims = [], backlogCost } = materials[material]!;
      const price = claims.find((claim) => claim.priority === priority)?.price ?? backlogCost;
      const isDue = Math.min(due, promised ?? Infinity) <= next;
      const completes = isDue && quantity >= wanted - SAME_QUANTITY * (1 + wanted);
      return {
        material,
        quantity,
        priority,
        price,
        due,
        promised,
        isDue,
        completes,
      };
    });
  const demanded: Need[] = [];
  materials.forEach(({ backlog, demand, backlogCost: price }, material) => {
    const owed = demand[period]! + (period === 0 ? backlog : 0);
    const quantity = owed > 0 ? take(material, owed) : 0;
    if (quantity > 0)
      demanded.push({
        material,
        quantity,
        priority: DEFAULT_PRIORITY,
        price,
        due: end,
        isDue: !terms.orderBook,
        completes: false,
      });
  });
  return [...ordered.filter(({ quantity }) => quantity > 0), ...demanded];
}

export function firstQuota(
  problem: Problem,
  allocation: Allocation,
  kept: Quota['kept'],
  ahead: Quota['ahead'],
): Quota {
  const moved = movementOfRuns(problem, allocation, 0).get(0);
  const goods = (material: number): number => {
    const { stock, arrivals, inProcess } = problem.materials[material]!;
    return stock + arrivals[0]! + inProcess[0]! + (moved?.get(material) ?? 0);
  };
  return { allocation, kept, ahead, needs: needsOf(problem, 0, problem.orders, goods) };
}
