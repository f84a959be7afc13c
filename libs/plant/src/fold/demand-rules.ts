import { calendarOf } from '../calendar/calendar';
import { tidy } from '../collections';
import type { EventType } from '../events/event-types';
import { show } from '../schema/wording';
import { DEFAULT_PRIORITY, openOrders, QUANTITY_TOLERANCE } from '../state/demand';
import { parseInstant } from '../time/instant';
import { parseInterval } from '../time/intervals';
import { materialOf, need } from './lookups';
import { amend, type Rules } from './rule';
import { serveOrders, withdrawStock } from './stock-moves';

export const demandRules: Rules<
  Extract<EventType, `${'demand' | 'order' | 'shipment'}.${string}`>
> = {
  'demand.forecast'(state, { data }) {
    const material = materialOf(state, data.material);
    const { from, to } = parseInterval(data);
    material.forecasts = material.forecasts.filter(
      (earlier) => earlier.from < from || earlier.to > to,
    );
    material.forecasts.push({ from, to, quantity: data.quantity });

    const periods = calendarOf(state.definition).take(2, from);
    if (data.quantity === 0 || periods.some((period) => period.from >= from && period.from < to))
      return undefined;
    return 'no shift starts in the interval of this forecast, so it adds no demand';
  },

  'order.placed'(state, { data, time }) {
    const { material, quantity, priority = DEFAULT_PRIORITY } = data;
    materialOf(state, material);
    const earlier = state.orders.get(data.order);
    const shipped = earlier?.material === material ? earlier.shipped : 0;
    amend(state.orders, data.order, time, {
      material,
      quantity,
      due: parseInstant(data.due),
      priority,
      placedAt: earlier?.placedAt ?? time,
      shipped,
    });
  },

  'order.cancelled'(state, { data }) {
    need('order', data.order, state.orders).cancelled = true;
  },

  'shipment.sent'(state, { data }) {
    const material = materialOf(state, data.material);
    const order = data.order === undefined ? undefined : need('order', data.order, state.orders);
    if (order && order.material !== data.material) {
      return `order ${show(data.order)} is for ${show(order.material)}, so nothing was shipped`;
    }
    const orders = order ? [order] : (openOrders(state).get(data.material) ?? []);
    const served = serveOrders(orders, data.quantity, order ? undefined : material);
    // Automatic shipping may have served the order already, and goods must not leave twice.
    const leaving = state.definition.shipping === 'automatic' ? served : data.quantity;
    material.shipped += leaving;
    const shortage = withdrawStock(state, data.material, leaving);
    if (data.quantity - leaving < QUANTITY_TOLERANCE) return shortage;
    return `shipping is automatic and open orders cover only ${tidy(served)}, so no more was shipped`;
  },
};
