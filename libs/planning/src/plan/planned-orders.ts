import { formatInstant, HOUR, type PlannedOrder, tidy } from '@shiftloop/plant';
import type { OrderDate } from '../dates/order-dates';
import type { Problem } from '../problem/problem';

export function plannedOrdersOf({ materials }: Problem, dates: OrderDate[]): PlannedOrder[] {
  return dates
    .toSorted((a, b) => a.order.due - b.order.due)
    .map(
      ({ order: { id, material, quantity, shipped, priority, due }, ready, deferred, cause }) => ({
        id: id!,
        material: materials[material]!.id,
        quantity: tidy(quantity + shipped),
        shipped: tidy(shipped),
        priority,
        due: formatInstant(due),
        expected: ready === undefined ? null : formatInstant(ready),
        lateHours: ready === undefined ? null : tidy(Math.max(0, ready - due) / HOUR),
        ...(cause && { because: cause.reason, remedy: cause.remedy }),
        ...(deferred && { deferred }),
      }),
    );
}
