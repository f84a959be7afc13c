import { startOf } from '../definition/plant-definition';
import { outputsOf } from '../definition/production-definition';
import type { EventType } from '../events/event-types';
import { recordReturn } from '../risk/demand-errors';
import { show } from '../schema/wording';
import { deliveryKey } from '../state/batches';
import { openDeliveries, outstanding } from '../state/deliveries';
import type { PlantState } from '../state/plant-state';
import { raiseLevel } from '../state/qualification';
import { productionKey } from '../state/unreported-work';
import { recordYield } from '../state/yields';
import { parseInstant } from '../time/instant';
import { parseInterval } from '../time/intervals';
import {
  machineOf,
  materialOf,
  need,
  operationOf,
  qualificationOf,
  skillOf,
  workerOf,
} from './lookups';
import { amend, type Rules } from './rule';
import { release, withdrawStock } from './stock-moves';

type StockType = Extract<
  EventType,
  `${'production' | 'stock' | 'delivery' | 'return' | 'yield'}.${string}`
>;

export const stockRules: Rules<StockType> = {
  'production.reported'(state, { data, time }) {
    const operation = operationOf(state, data.operation);
    const worker = data.worker === undefined ? undefined : workerOf(state, data.worker);
    if (data.machine !== undefined) machineOf(state, data.machine);
    if (operation.rate === undefined)
      return `operation ${show(operation.id)} runs in batches: report batch.started and batch.completed`;
    const units = data.quantity + (data.scrap ?? 0);

    recordYield(state, operation.id, data.quantity, units);
    const shortages = Object.entries(operation.inputs).flatMap(
      ([id, share]) => withdrawStock(state, id, share * units) ?? [],
    );
    for (const { material: id, share } of outputsOf(operation)) {
      const material = materialOf(state, id);
      material.stock += share * data.quantity;
      material.produced += share * data.quantity;
    }
    const skill = operation.skill === undefined ? undefined : skillOf(state, operation.skill);
    if (worker && skill?.practiceGainPerHour) {
      const hours = data.hours ?? units / operation.rate;
      raiseLevel(qualificationOf(worker, skill), skill, hours * skill.practiceGainPerHour, time);
    }
    if (time > state.period.from) state.progress.reportedAt.set(productionKey(operation.id), time);
    return shortages.join('; ') || undefined;
  },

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
