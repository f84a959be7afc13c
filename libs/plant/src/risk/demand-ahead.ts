import type { Period } from '../calendar/calendar';
import { sumOf } from '../collections';
import { forecastFor, openOrders, unshipped } from '../state/demand';
import type { PlantState } from '../state/plant-state';

/**
 * By material, the steady rate of production that each period asks for, less what is in stock.
 * An order is spread over the horizon before it is due, since that is when plans can work on it.
 */
export function demandAhead(
  state: PlantState,
  periods: Period[],
  biasOf: (material: string) => number,
): Map<string, number[]> {
  const { horizon, window } = state.definition.control;
  const orders = openOrders(state);
  let frontier = 0;
  for (const { forecasts } of state.materials.values())
    for (const { to } of forecasts) frontier = Math.max(frontier, to);
  const published = periods.findIndex(({ from }) => from >= frontier);

  const demand = new Map<string, number[]>();
  for (const { id, regularDemand } of state.definition.materials) {
    const { stock, openingBacklog, forecasts } = state.materials.get(id)!;
    if (!orders.has(id) && !regularDemand && forecasts.length + openingBacklog === 0) continue;
    const forecast = forecastFor(state, id, periods).map((quantity) => quantity * biasOf(id));
    // Forecasts that fill the window end because none is published yet, not because demand does.
    if (published >= window && !regularDemand) forecast.fill(forecast[published - 1]!, published);

    const ordered = periods.map((_, period): number =>
      period < horizon ? openingBacklog / horizon : 0,
    );
    for (const order of orders.get(id) ?? []) {
      const due = periods.findIndex(({ from }) => from >= order.due);
      if (due < 0) continue;
      const end = Math.max(due, horizon);
      for (let period = end - horizon; period < end; period++)
        ordered[period]! += unshipped(order) / horizon;
    }
    const gross = forecast.map((quantity, period) => Math.max(quantity, ordered[period]!));
    const uncovered = 1 - stock / sumOf(gross, Number);
    if (uncovered > 0)
      demand.set(
        id,
        gross.map((quantity) => quantity * uncovered),
      );
  }
  return demand;
}
