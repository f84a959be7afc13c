import {
  disposalLimit,
  groupBy,
  isWholeMaterial,
  type Period,
  type PlantState,
  purchaseLimit,
  type UnreportedWork,
} from '@shiftloop/plant';
import { type Order, stageOf } from './book/book';
import type { Forecasts } from './forecasts';
import type { Material, Move } from './problem';
import type { Supplies } from './supplies';

export interface MaterialSources {
  /** Whole, and one more than the demand is wanted for. */
  window: Period[];
  from: number;
  underWay: UnreportedWork;
  supplies: Supplies;
  forecasts: Forecasts;
}

export function stockOf(state: PlantState, { stockChange }: UnreportedWork, id: string): number {
  return Math.max(0, state.materials.get(id)!.stock + (stockChange.get(id) ?? 0));
}

export function materialsOf(
  state: PlantState,
  orders: Order[],
  { window, from, underWay, supplies, forecasts }: MaterialSources,
): Material[] {
  const { control } = state.definition;
  const byMaterial = groupBy(orders, ({ material }) => material);

  return state.definition.materials.map((definition, index) => {
    const {
      id,
      holdingCost,
      backlogCost,
      purchaseMultiple,
      leadDays = 0,
      maxStock = Infinity,
      price = 0,
      maxSale = 0,
      disposalCost = 0,
      endValue = 0,
    } = definition;
    const demand = forecasts.unordered(id, window);
    let backlog = 0;
    for (const { due, quantity } of byMaterial.get(index) ?? []) {
      if (due <= window[0]!.from) backlog += quantity;
      else if (due <= window.at(-1)!.from) demand[stageOf(window, due)]! += quantity;
    }
    const mayHaveGrown =
      underWay.produced.get(id) || state.progress.reportedAt.size + state.maturing.length > 0;
    const arriving = supplies.arrivalsOf(definition);
    return {
      id,
      holdingCost,
      backlogCost,
      stock: stockOf(state, underWay, id),
      stockSince: mayHaveGrown ? from : Math.min(from, state.lastPeriodEnd),
      backlog,
      demand,
      ...arriving,
      maturing: [],
      inProcess: arriving.arrivals.map(() => 0),
      ...supplies.purchasesOf(definition),
      purchaseLimit: purchaseLimit(definition),
      purchaseMultiple:
        purchaseMultiple ??
        (isWholeMaterial(state.definition, id) && purchaseLimit(definition) > 0 ? 1 : undefined),
      leadDays,
      batchOutputs: Array<number>(control.horizon).fill(0),
      maxStock,
      price,
      maxSale,
      disposalCost,
      maxDisposal: disposalLimit(definition),
      endValue: control.terminal === 'end-value' ? endValue : 0,
    };
  });
}

/** What can be counted on to add to the stock from the first period on, without any more work. */
export function comingIn({ deliveries, maturing }: Material): Move[] {
  const delivered = deliveries.filter(({ stage }) => stage === 0);
  return [
    ...delivered.map(({ time, quantity }) => ({ from: time, to: time, quantity })),
    ...maturing,
  ];
}
