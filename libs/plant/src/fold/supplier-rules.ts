import type { EventType } from '../events/event-types';
import { show } from '../schema/wording';
import { parseInstant } from '../time/instant';
import { need } from './lookups';
import type { Rules } from './rule';

export const supplierRules: Rules<Extract<EventType, `supplier.${string}`>> = {
  /** For a supplier that is already out, it updates the estimate. */
  'supplier.failed'(state, { data, time }) {
    const supplier = need('supplier', data.supplier, state.suppliers);
    if (!supplier.failure) supplier.failures++;
    const failure = (supplier.failure ??= { since: time, breakdowns: [] });
    if (data.expectedBack !== undefined) failure.expectedBack = parseInstant(data.expectedBack);
  },

  'supplier.restored'(state, { data, time }) {
    const supplier = need('supplier', data.supplier, state.suppliers);
    if (!supplier.failure) return `supplier ${show(data.supplier)} has no outage before this`;
    supplier.downtimeMs += time - supplier.failure.since;
    delete supplier.failure;
    return undefined;
  },
};
