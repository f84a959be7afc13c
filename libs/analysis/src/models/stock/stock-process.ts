import { sumOf } from '@shiftloop/plant';
import { staysUnder } from '../../engines/markov/evaluate';
import { widen } from '../../engines/markov/widen';
import type { Activity, Policy, Process, State } from '../../engines/process';
import type { Point } from '../../engines/search/lattice';
import type { Progress } from '../../engines/tools';

export interface Product {
  id: string;
  demandPerHour: number;
  returnsPerHour: number;
  productionPerHour: number;
  holdingCost: number;
  backlogCost: number;
  unitCost: number;
}

export interface Solved {
  policy: Policy;
  cost: number;
  /** The deepest backlog of each product, and then its highest stock. */
  reaches: number[];
}

export const [MAKING, NOTHING] = [2, -1];
/** With less of the time at a cut-off, it changes about the sixth digit of the cost. */
const NEGLIGIBLE = 1e-8;

/** The share of the machine's time that demand less returns takes. */
export function loadOf(products: Product[]): number {
  return sumOf(products, (one) => (one.demandPerHour - one.returnsPerHour) / one.productionPerHour);
}

/** A state is the two stocks, below 0 with a backlog, and the product that is being made. */
export function stockProcess(products: Product[], reaches: number[]): Process {
  const [lowest, highest] = [reaches.slice(0, 2).map((reach) => -reach), reaches.slice(2)];
  // Demand at a cut-off is lost. Were that free, the best policy would let a backlog lie there.
  const hoursToClear = (state: State): number =>
    sumOf(
      products.entries(),
      ([index, { productionPerHour }]) => Math.max(0, -state[index]!) / productionPerHour,
    ) /
    (1 - loadOf(products));
  return {
    // From a corner, states are met along the diagonals, which halves the chain's band.
    start: [...highest, NOTHING],
    options: (state) => [
      state,
      ...[0, 1]
        .filter((index) => state[index]! < highest[index]!)
        .map((index) => state.with(MAKING, index)),
    ],
    activities(state) {
      const after = (index: number, change: number): State => {
        const next = [state[0]!, state[1]!, NOTHING];
        next[index] = Math.max(lowest[index]!, Math.min(highest[index]!, next[index]! + change));
        return next;
      };
      const activities: Activity[] = [];
      products.forEach(({ demandPerHour, returnsPerHour, productionPerHour }, index) => {
        activities.push(
          { id: 3 * index, rate: demandPerHour, next: after(index, -1) },
          { id: 3 * index + 1, rate: returnsPerHour, next: after(index, 1) },
        );
        if (state[MAKING] === index)
          activities.push({ id: 3 * index + 2, rate: productionPerHour, next: after(index, 1) });
      });
      return activities;
    },
    levels: (state) => ({
      cutOff: sumOf(products.entries(), ([index, { demandPerHour, backlogCost }]) =>
        state[index] === lowest[index] ? demandPerHour * backlogCost * hoursToClear(state) : 0,
      ),
      cost: sumOf(
        products.entries(),
        ([index, { holdingCost, backlogCost, unitCost, productionPerHour }]) => {
          const making = state[MAKING] === index ? unitCost * productionPerHour : 0;
          return making + Math.max(holdingCost * state[index]!, -backlogCost * state[index]!);
        },
      ),
    }),
    worth: { cost: -1, cutOff: -1 },
  };
}

/** Makes the first product in `order` that is below its base stock. */
export function byPriority(order: number[], baseStocks: Point): Policy {
  return (state) =>
    state.with(MAKING, order.find((index) => state[index]! < baseStocks[index]!) ?? NOTHING);
}

/** The cost of a policy, with the stocks cut off where it no longer matters. */
export function solveStocks(
  products: Product[],
  firstReaches: number[],
  policyFor: (process: Process) => Policy,
  progress?: Progress,
): Solved {
  return widen(firstReaches, (reaches) => {
    const process = stockProcess(products, reaches);
    const policy = policyFor(process);
    const atCutOff = reaches.map(() => 0);
    let cost = 0;
    for (const { decided, share } of staysUnder(process, policy, { progress })) {
      cost += share * process.levels(decided).cost!;
      reaches.forEach((reach, side) => {
        if (decided[side % 2] === (side < 2 ? -reach : reach)) atCutOff[side]! += share;
      });
    }
    return { policy, cost, reaches, isCramped: atCutOff.map((share) => share > NEGLIGIBLE) };
  });
}
