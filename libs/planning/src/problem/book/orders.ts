import {
  byUrgency,
  DEFAULT_PRIORITY,
  FOREVER,
  type PlantState,
  QUANTITY_TOLERANCE,
  unshipped,
} from '@shiftloop/plant';
import { indexById } from '../operations';
import type { Operation } from '../problem';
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

/** Gives each operation the rank of the most pressing order that it serves, at any remove. */
export function withUrgency(operations: Operation[], orders: Order[]): Operation[] {
  const ranks = new Map<number, number>();
  const lower = (material: number, rank: number): void =>
    void ranks.set(material, Math.min(rank, ranks.get(material) ?? Infinity));
  orders
    .toSorted((a, b) => (a.promised ?? FOREVER) - (b.promised ?? FOREVER))
    .forEach(({ material }, rank) => lower(material, rank));
  return operations
    .toReversed()
    .map((operation) => {
      const urgency = Math.min(
        orders.length,
        ...operation.outputs.map(({ material }) => ranks.get(material) ?? Infinity),
      );
      for (const { material } of operation.inputs) lower(material, urgency);
      return { ...operation, urgency };
    })
    .reverse();
}
