import type { EventType } from '../events/event-types';
import { show } from '../schema/wording';
import { parseInstant } from '../time/instant';
import { parseInterval } from '../time/intervals';
import { loseShare } from './batch-moves';
import { machineOf, need, operationOf } from './lookups';
import { setUp } from './production-rule';
import { amend, type Rules } from './rule';

export const machineRules: Rules<Extract<EventType, `${'machine' | 'downtime'}.${string}`>> = {
  /** For a machine that is already down, it updates the estimate and the reason. */
  'machine.failed'(state, { data, time }) {
    const machine = machineOf(state, data.machine);
    const isAnother =
      data.breakdown !== undefined && !machine.failure?.breakdowns.includes(data.breakdown);
    if (!machine.failure || isAnother) machine.failures++;
    loseShare(machine, 1);
    delete machine.batch;
    const failure = (machine.failure ??= { since: time, breakdowns: [] });
    if (isAnother) failure.breakdowns.push(data.breakdown!);
    if (data.expectedBack !== undefined) failure.expectedBack = parseInstant(data.expectedBack);
    if (data.reason !== undefined) failure.reason = data.reason;
  },

  'machine.repaired'(state, { data, time }) {
    const machine = machineOf(state, data.machine);
    // It must not wait for just any failure, or a stray repair would end next week's breakdown.
    if (!machine.failure) return `machine ${show(data.machine)} has no failure before this repair`;
    machine.failure.breakdowns = machine.failure.breakdowns.filter(
      (open) => data.breakdown !== undefined && open !== data.breakdown,
    );
    if (machine.failure.breakdowns.length > 0) return undefined;
    machine.downtimeMs += time - machine.failure.since;
    if (time > machine.failure.since)
      machine.recentFailures.push({ from: machine.failure.since, to: time });
    delete machine.failure;
    return undefined;
  },

  'machine.set-up'(state, { data, time }) {
    const [machine, operation] = [
      machineOf(state, data.machine),
      operationOf(state, data.operation),
    ];
    if (!operation.machines.includes(data.machine))
      return `operation ${show(operation.id)} does not run on ${show(data.machine)}`;
    return setUp(state, machine, operation, time);
  },

  'downtime.planned'(state, { data, time }) {
    machineOf(state, data.machine);
    amend(state.downtimes, data.downtime, time, { machine: data.machine, ...parseInterval(data) });
  },

  'downtime.cancelled'(state, { data }) {
    need('downtime', data.downtime, state.downtimes).cancelled = true;
  },
};
