import { keyOf, tidy } from '../collections';
import { show } from '../schema/wording';
import { outstanding, presumedArrivals } from '../state/deliveries';
import { DEFAULT_PRIORITY, QUANTITY_TOLERANCE, unshipped } from '../state/demand';
import type { MaterialState, Order, PlantState } from '../state/plant-state';
import { mature } from '../state/unreported-work';
import { materialOf } from './lookups';

/** Stock stops at 0. If more left than was there, the result says so. */
export function withdrawStock(state: PlantState, id: string, quantity: number): string | undefined {
  const material = materialOf(state, id);
  const before = material.stock;
  material.stock = Math.max(0, before - quantity);
  if (quantity - before < QUANTITY_TOLERANCE) return undefined;
  return `took ${tidy(quantity)} of ${show(id)} from a stock of ${tidy(before)}, which is now 0`;
}

/** A sale beyond orders, or a disposal. A reported one replaces the one that was issued. */
export function release(
  state: PlantState,
  type: 'sell' | 'dispose',
  { material, quantity }: { material: string; quantity: number },
  time: number,
): string | undefined {
  materialOf(state, material)[type === 'sell' ? 'sold' : 'disposed'] += quantity;
  state.progress.reportedAt.set(keyOf(type, material), time);
  return withdrawStock(state, material, quantity);
}

/**
 * Serves orders in turn, and returns what they took. An opening backlog, if given, is the oldest
 * order of the default priority.
 */
export function serveOrders(
  orders: Order[],
  quantity: number,
  opening: Pick<MaterialState, 'openingBacklog'> = { openingBacklog: 0 },
  keptBack: (order: Order) => number = () => 0,
): number {
  let left = quantity;
  const take = (wanted: number): number => {
    const served = Math.min(left, Math.max(0, wanted));
    left -= served;
    return served;
  };
  for (const order of orders) {
    if (order.priority >= DEFAULT_PRIORITY) opening.openingBacklog -= take(opening.openingBacklog);
    order.shipped += take(unshipped(order) - keptBack(order));
  }
  opening.openingBacklog -= take(opening.openingBacklog);
  return quantity - left;
}

export function receivePurchases(state: PlantState, until: number): void {
  for (const purchase of presumedArrivals(state, until)) {
    materialOf(state, purchase.material).stock += outstanding(purchase);
    purchase.received = purchase.quantity;
  }
}

/** Puts into stock what has had its `waitHours` by a time. */
export function receiveMatured(state: PlantState, until: number): void {
  if (state.maturing.length > 0)
    state.maturing = mature(
      state,
      state.maturing,
      until,
      (id, quantity) => (materialOf(state, id).stock += quantity),
    );
}
