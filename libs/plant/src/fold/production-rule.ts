import {
  familyOf,
  type OperationDefinition,
  outputsOf,
  rateOn,
} from '../definition/production-definition';
import type { ProductionReported } from '../events/material-events';
import { show } from '../schema/wording';
import { productionKey } from '../state/issued-work';
import type { MachineState, PlantState } from '../state/plant-state';
import { raiseLevel } from '../state/qualification';
import { afterWait, unfinishedPieces } from '../state/runs';
import { recordYield } from '../state/yields';
import { machineOf, materialOf, operationOf, qualificationOf, skillOf, workerOf } from './lookups';
import type { Rule } from './rule';
import { withdrawStock } from './stock-moves';

export const reportProduction: Rule<'production.reported'> = (state, { data, time }) => {
  const operation = operationOf(state, data.operation);
  const worker = data.worker === undefined ? undefined : workerOf(state, data.worker);
  const machine = data.machine ?? presumedMachine(state, operation);
  const place = machine === undefined ? undefined : machineOf(state, machine);
  if (operation.outside)
    return `operation ${show(operation.id)} is done outside: report delivery.received`;
  if (operation.batches)
    return `operation ${show(operation.id)} runs in batches: report batch.started and batch.completed`;
  const units = data.quantity + (data.scrap ?? 0);
  const isOfThisPeriod = time > state.period.from;

  recordYield(state, operation.id, data.quantity, units);
  const fresh = units - (isOfThisPeriod ? finishPieces(state, data, units) : 0);
  const shortages = Object.entries(operation.inputs).flatMap(
    ([id, share]) => withdrawStock(state, id, share * fresh) ?? [],
  );
  addOutputs(state, operation, data.quantity, time);
  if (place) setUp(state, place, operation, time);
  const skill = operation.skill === undefined ? undefined : skillOf(state, operation.skill);
  if (worker && skill?.practiceGainPerHour) {
    const hours = data.hours ?? units / rateOn(operation, machine);
    raiseLevel(qualificationOf(worker, skill), skill, hours * skill.practiceGainPerHour, time);
  }
  if (isOfThisPeriod) state.progress.reportedAt.set(productionKey(operation.id), time);
  return shortages.join('; ') || undefined;
};

export function setUp(
  state: PlantState,
  machine: MachineState,
  operation: OperationDefinition,
  at: number,
): void {
  const family = familyOf(operation);
  if (machine.setUp?.family !== family) state.setUpCost += operation.setupCost ?? 0;
  machine.setUp = { family, hoursLeft: 0, at };
}

/** Its only machine. Where the work was issued, the plan knows better what that was last set up for. */
function presumedMachine(
  { progress }: PlantState,
  { id, machines }: OperationDefinition,
): string | undefined {
  const isIssued = (): boolean =>
    [...progress.elapsed, ...(progress.actions ?? [])].some(
      (action) => action.type === 'produce' && action.operation === id,
    );
  return machines.length === 1 && !isIssued() ? machines[0] : undefined;
}

/** Returns how many of the units are pieces that had their inputs already. */
function finishPieces(
  state: PlantState,
  { operation, machine }: ProductionReported,
  units: number,
): number {
  const finished = unfinishedPieces(state.definition, state.openRuns)
    .filter((run) => run.operation === operation && (machine ?? run.machine) === run.machine)
    .sort((a, b) => b.done - a.done)
    .slice(0, Math.floor(units));
  state.openRuns = state.openRuns.filter((run) => !finished.includes(run));
  return finished.length;
}

function addOutputs(
  state: PlantState,
  operation: OperationDefinition,
  quantity: number,
  time: number,
): void {
  for (const { material: id, share } of outputsOf(operation)) {
    const material = materialOf(state, id);
    material.produced += share * quantity;
    if (!operation.waitHours) material.stock += share * quantity;
  }
  if (!operation.waitHours) return;
  const units = { from: 0, to: quantity };
  state.maturing.push(
    afterWait(state.definition, { operation: operation.id, from: time, to: time, units, good: 1 }),
  );
}
