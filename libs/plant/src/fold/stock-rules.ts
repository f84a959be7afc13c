import { startOf } from '../definition/plant-definition';
import type { EventType } from '../events/event-types';
import { recordReturn } from '../risk/demand-errors';
import { show } from '../schema/wording';
import { deliveryKey } from '../state/batches';
import { openDeliveries, outstanding } from '../state/deliveries';
import type { PlantState } from '../state/plant-state';
import { parseInstant } from '../time/instant';
import { parseInterval } from '../time/intervals';
import { materialOf, need, operationOf } from './lookups';
import { reportProduction } from './production-rule';
import { amend, type Rules } from './rule';
import { release } from './stock-moves';

type StockType = Extract<
  EventType,
  `${'production' | 'stock' | 'delivery' | 'return' | 'yield'}.${string}`
>;

export const stockRules: Rules<StockType> = {
  'production.reported': reportProduction,

  'yield.forecast'(state, { data }) {
    const { id, batches } = operationOf(state, data.operation);
    if (batches) return `operation ${show(id)} runs in batches: report batch.yield-lost`;
    const { from, to } = parseInterval(data);
    const earlier = (state.yieldForecasts.get(id) ?? []).filter(
      (forecast) => forecast.from < from || forecast.to > to,
    );
    state.yieldForecasts.set(id, [...earlier, { from, to, yield: data.yield }]);
    return undefined;
  },

  'stock.counted'(state, { data, time }) {
    Object.assign(materialOf(state, data.material), { stock: data.quantity, countedAt: time });
  },

  'stock.sold': (state, { data, time }) => release(state, 'sell', data, time),

  'stock.disposed': (state, { data, time }) => release(state, 'dispose', data, time),

  'return.received'(state, { data, time }) {
    materialOf(state, data.material).stock += data.quantity;
    if (time >= startOf(state.definition)) recordReturn(state, data.material, data.quantity);
  },

  'delivery.expected'(state, { data, time }) {
    const { material, quantity, supplier } = data;
    materialOf(state, material);
    if (supplier !== undefined) need('supplier', supplier, state.suppliers);
    const received = state.deliveries.get(data.delivery)?.received ?? 0;
    amend(state.deliveries, data.delivery, time, {
      material,
      quantity,
      supplier,
      due: parseInstant(data.due),
      received,
    });
  },

  'delivery.cancelled'(state, { data }) {
    need('delivery', data.delivery, state.deliveries).cancelled = true;
  },

  /** Goods on the dock count, whether or not anybody announced them. */
  'delivery.received'(state, { data, time }) {
    const { material, quantity, delivery } = data;
    materialOf(state, material).stock += quantity;
    state.progress.reportedAt.set(deliveryKey(material), time);
    if (delivery === undefined) return settlePurchases(state, material, quantity);
    const expected = state.deliveries.get(delivery);
    if (expected) expected.received += quantity;
    else
      amend(state.deliveries, delivery, time, {
        material,
        quantity,
        due: time,
        received: quantity,
      });
  },
};

/** Goods that name no delivery are taken to be the plans' oldest purchases, which nobody else may know by id. */
function settlePurchases(state: PlantState, material: string, quantity: number): void {
  let left = quantity;
  for (const purchase of openDeliveries(state).filter(
    (one) => one.planned && one.material === material,
  )) {
    const settled = Math.min(left, outstanding(purchase));
    purchase.received += settled;
    left -= settled;
  }
}
