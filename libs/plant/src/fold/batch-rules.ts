import { outputsOf } from '../definition/production-definition';
import type { EventType } from '../events/event-types';
import { show } from '../schema/wording';
import { batchKey, newBatch } from '../state/batches';
import type { MachineState, PlantState } from '../state/plant-state';
import { HOUR } from '../time/instant';
import { loadBatch, loseShare, releaseOutputs, unloadBatch } from './batch-moves';
import { machineOf, materialOf, operationOf } from './lookups';
import type { Rules } from './rule';

export const batchRules: Rules<Extract<EventType, `batch.${string}`>> = {
  /** The report is believed, whatever was planned or thought to be in the machine. */
  'batch.started'(state, { data, time }) {
    const machine = machineOf(state, data.machine);
    const operation = operationOf(state, data.operation);
    if (!operation.batches) return `operation ${show(operation.id)} does not run in batches`;

    const { batch: earlier } = machine;
    const wasAssumed =
      earlier && !earlier.reported && !earlier.held && earlier.from >= state.period.from;
    if (wasAssumed) unloadBatch(state, data.machine, earlier);
    else releaseOutputs(state, machine, Infinity);
    state.progress.reportedAt.set(batchKey(data.machine), time);
    const problems = loadBatch(state, data.machine, operation, {
      ...newBatch(operation, data.machine, data.size, time),
      reported: true,
    });
    if (earlier && !wasAssumed && !earlier.held)
      problems.push(
        `a batch of ${show(earlier.operation)} was still in the machine, and counts as completed`,
      );
    return problems.join('; ') || undefined;
  },

  'batch.delayed'(state, { data }) {
    const { batch } = machineOf(state, data.machine);
    if (!batch) return noBatch(data.machine);
    for (const timed of [batch, ...batch.outputs]) timed.due += Math.round(data.hours * HOUR);
    return undefined;
  },

  'batch.yield-lost'(state, { data }) {
    const machine = machineOf(state, data.machine);
    return machine.batch ? loseShare(machine, data.share) : noBatch(data.machine);
  },

  'batch.completed'(state, { data }) {
    const machine = machineOf(state, data.machine);
    const { batch, finished } = machine;
    if (finished && !finished.reported && finished.at >= state.lastPeriodEnd && !batch?.reported)
      return confirm(state, finished, data.size);
    if (!batch) return noBatch(data.machine);
    if (data.size !== undefined && batch.size > 0) loseShare(machine, 1 - data.size / batch.size);
    return releaseOutputs(state, machine, Infinity);
  },
};

/** The batch was assumed to end with the last period, and the next may already be running. */
function confirm(
  state: PlantState,
  finished: NonNullable<MachineState['finished']>,
  size = finished.size,
): void {
  for (const { material: id, share } of outputsOf(operationOf(state, finished.operation))) {
    const material = materialOf(state, id);
    material.stock = Math.max(0, material.stock + share * (size - finished.size));
    material.produced += share * (size - finished.size);
  }
  Object.assign(finished, { size, reported: true });
}

function noBatch(machine: string): string {
  return `no batch is running on ${show(machine)}`;
}
