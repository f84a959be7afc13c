import {
  disposalLimit,
  forecastFor,
  groupBy,
  hasBegun,
  type Order,
  type Period,
  type PlantState,
  sumOf,
  type UnreportedWork,
  unshipped,
} from '@shiftloop/plant';
import type { Expectations } from './expectations';
import type { Material } from './problem';
import type { Supplies } from './supplies';

/** `periods` are whole, and one more than the demand is wanted for. */
export function materialsOf(
  state: PlantState,
  periods: Period[],
  underWay: UnreportedWork,
  supplies: Supplies,
  expectations: Expectations,
): Material[] {
  const orders = groupBy(
    [...state.orders.values()].filter(({ cancelled }) => !cancelled),
    ({ material }) => material,
  );
  const deliveries = groupBy(
    [...state.deliveries.values()].filter(({ cancelled }) => !cancelled),
    ({ material }) => material,
  );
  const start = periods[0]!.from;

  return state.definition.materials.map((definition) => {
    const {
      id,
      holdingCost,
      backlogCost,
      maxStock = Infinity,
      price = 0,
      maxSale = 0,
      disposalCost = 0,
      endValue = 0,
    } = definition;
    const material = state.materials.get(id)!;
    const own = orders.get(id) ?? [];
    const forecast = forecastFor(state, id, periods.slice(0, -1)).map((quantity) =>
      expectations.demand(id, quantity),
    );
    const bought = sumOf(state.progress.actions ?? [], (action) =>
      action.type === 'buy' && action.material === id && hasBegun(state, action)
        ? action.quantity
        : 0,
    );
    return {
      id,
      holdingCost,
      backlogCost,
      stock: Math.max(0, material.stock + (underWay.stockChange.get(id) ?? 0)),
      backlog:
        material.openingBacklog +
        sumOf(own, (order) => (order.due <= start ? unshipped(order) : 0)),
      demand: demandOf(forecast, own, periods),
      arrivals: supplies.arrivals(definition, deliveries.get(id) ?? []),
      batchOutputs: Array<number>(state.definition.control.horizon).fill(0),
      maxStock,
      price,
      maxSale,
      maxPurchase: supplies
        .purchaseLimits(definition)
        .map((limit, period) => (period === 0 ? Math.max(0, limit - bought) : limit)),
      disposalCost,
      maxDisposal: disposalLimit(definition),
      endValue: state.definition.control.terminal === 'end-value' ? endValue : 0,
    };
  });
}

/** An order belongs to the last period that starts before it is due. */
function demandOf(forecast: number[], orders: Order[], periods: Period[]): number[] {
  const byPeriod = groupBy(orders, ({ due }) => periods.findIndex(({ from }) => from >= due) - 1);
  return forecast.map((expected, period) => {
    const due = byPeriod.get(period) ?? [];
    const unordered = Math.max(0, expected - sumOf(due, ({ quantity }) => quantity));
    return unordered + sumOf(due, unshipped);
  });
}
