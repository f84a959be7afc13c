import { calendarOf, type Period } from '../calendar/calendar';
import { groupBy, sumOf } from '../collections';
import { contains } from '../time/intervals';
import type { MaterialState, Order, PlantState } from './plant-state';

/** Quantities below this are rounding noise. */
export const QUANTITY_TOLERANCE = 1e-6;

export function unshipped(order: Order): number {
  const rest = order.quantity - order.shipped;
  return order.cancelled || rest < QUANTITY_TOLERANCE ? 0 : rest;
}

/** Orders that still wait for goods, by material, the earliest due first. */
export function openOrders(state: PlantState): Map<string, Order[]> {
  const open = [...state.orders.values()].filter((order) => unshipped(order) > 0);
  return groupBy(
    open.sort((a, b) => a.due - b.due),
    ({ material }) => material,
  );
}

/** With automatic shipping an order is late only once a period's end has failed to serve it. */
export function backlogOf(state: PlantState, material: MaterialState, orders: Order[]): number {
  const dueBy = state.definition.shipping === 'automatic' ? state.lastPeriodEnd : state.time;
  return (
    material.openingBacklog + sumOf(orders, (order) => (order.due <= dueBy ? unshipped(order) : 0))
  );
}

/** The forecast quantity of each period. */
export function forecastFor(
  state: PlantState,
  material: MaterialState,
  periods: Period[],
): number[] {
  const calendar = calendarOf(state.definition);
  const quantities = periods.map(() => 0);
  for (const forecast of material.forecasts) {
    if (!periods.some(({ from }) => contains(forecast, from))) continue;
    const share = forecast.quantity / calendar.startingIn(forecast).length;
    periods.forEach(({ from }, index) => {
      if (contains(forecast, from)) quantities[index] = share;
    });
  }
  return quantities;
}
