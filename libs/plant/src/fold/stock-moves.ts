import { keyOf, tidy } from '../collections';
import { show } from '../schema/wording';
import { QUANTITY_TOLERANCE, unshipped } from '../state/demand';
import type { MaterialState, Order, PlantState } from '../state/plant-state';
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

/** Serves the opening backlog, if given, and then the orders in turn. Returns what they took. */
export function serveOrders(
  orders: Order[],
  quantity: number,
  opening?: Pick<MaterialState, 'openingBacklog'>,
): number {
  let left = quantity;
  if (opening) {
    const served = Math.min(left, opening.openingBacklog);
    opening.openingBacklog -= served;
    left -= served;
  }
  for (const order of orders) {
    const served = Math.min(left, unshipped(order));
    order.shipped += served;
    left -= served;
  }
  return quantity - left;
}
