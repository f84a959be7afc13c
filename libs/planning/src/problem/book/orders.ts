import {
  byUrgency,
  DEFAULT_PRIORITY,
  FOREVER,
  type PlantState,
  QUANTITY_TOLERANCE,
  unshipped,
} from '@shiftloop/plant';
import { indexById } from '../operations';
import type { Order } from './book';

/** The most urgent first. */
export function ordersOf(state: PlantState): Order[] {
  const { definition, materials, promises } = state;
  const indices = indexById(definition.materials);
  const opening = definition.materials.flatMap(({ id }, material): Order[] => {
    const quantity = materials.get(id)!.openingBacklog;
    return quantity > QUANTITY_TOLERANCE
      ? [{ material, quantity, shipped: 0, due: -FOREVER, priority: DEFAULT_PRIORITY }]
      : [];
  });
  const placed = [...state.orders].flatMap(([id, order]): Order[] => {
    const { shipped, due, priority } = order;
    const [material, quantity] = [indices.get(order.material), unshipped(order)];
    return material === undefined || quantity === 0
      ? []
      : [{ id, material, quantity, shipped, due, priority, promised: promises.get(id) }];
  });
  return [...opening, ...placed].sort(byUrgency);
}
