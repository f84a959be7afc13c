import { DateTime } from 'luxon';
import { QUANTITY_TOLERANCE } from './demand';
import type { ExpectedDelivery, PlantState } from './plant-state';

export function outstanding({ quantity, received, cancelled }: ExpectedDelivery): number {
  return cancelled || quantity - received < QUANTITY_TOLERANCE ? 0 : quantity - received;
}

export function openDeliveries({ deliveries }: PlantState): ExpectedDelivery[] {
  return [...deliveries.values()].filter((delivery) => outstanding(delivery) > 0);
}

/** When something that is bought at a time will be there. Days are those of the plant's own clock. */
export function arrivalOf(time: number, leadDays: number, zone: string): number {
  return leadDays === 0
    ? time
    : DateTime.fromMillis(time, { zone }).plus({ days: leadDays }).toMillis();
}

/** With assumed actuals, the plans' own purchases come when they should, unless their supplier is out. */
export function presumedArrivals(state: PlantState, until: number): ExpectedDelivery[] {
  if (state.definition.actuals !== 'assumed') return [];
  return openDeliveries(state).filter(
    ({ planned, due, supplier = '' }) =>
      planned && due <= until && !state.suppliers.get(supplier)?.failure,
  );
}

/** The times at which a plan goes stale unless an event confirms a repair or a delivery that it counts on. */
export function confirmationsDue(state: PlantState): number[] {
  const presumed = new Set(presumedArrivals(state, Infinity));
  return [
    ...[...state.machines.values()].flatMap(({ failure }) => failure?.expectedBack ?? []),
    ...openDeliveries(state).flatMap((delivery) => (presumed.has(delivery) ? [] : delivery.due)),
  ];
}
