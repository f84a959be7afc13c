import { parseInterval } from '../time/intervals';
import { machineOf, need, operationOf, skillOf, workerOf } from './lookups';
import { amend, type Rules } from './rule';

export const pinRules: Rules<'pin.placed' | 'pin.removed'> = {
  'pin.placed'(state, { data, time }) {
    const { pin, ...assignment } = data;
    workerOf(state, data.worker);
    if (data.operation !== undefined) operationOf(state, data.operation);
    if (data.machine !== undefined) machineOf(state, data.machine);
    if (data.skill !== undefined) skillOf(state, data.skill);
    amend(state.pins, pin, time, { ...assignment, ...parseInterval(data) });
  },

  'pin.removed'(state, { data }) {
    need('pin', data.pin, state.pins).cancelled = true;
  },
};
