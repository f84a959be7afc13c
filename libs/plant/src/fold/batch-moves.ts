import { ensure, keyOf } from '../collections';
import { catalogueOf } from '../definition/catalogue';
import { type OperationDefinition, outputsOf } from '../definition/production-definition';
import { BuyAction, SendAction } from '../plan/action';
import { hasBegun, holdableOutputs, isOpening, newBatch, type Opening } from '../state/batches';
import type { Batch, ExpectedDelivery, MachineState, PlantState } from '../state/plant-state';
import { formatInstant, parseInstant } from '../time/instant';
import { materialOf } from './lookups';
import { amend } from './rule';
import { receiveMatured, receivePurchases, withdrawStock } from './stock-moves';

/** Returns what was missing of its inputs, if anything. */
export function loadBatch(
  state: PlantState,
  machine: string,
  operation: OperationDefinition,
  batch: Batch,
): string[] {
  state.machines.get(machine)!.batch = batch;
  countStart(state, operation.id, machine, 1, batch.size);
  return Object.entries(operation.inputs).flatMap(
    ([id, share]) => withdrawStock(state, id, share * batch.size) ?? [],
  );
}

/** As if the batch had never started. */
export function unloadBatch(state: PlantState, machine: string, { operation, size }: Batch): void {
  delete state.machines.get(machine)!.batch;
  countStart(state, operation, machine, -1, -size);
  for (const [id, share] of Object.entries(
    catalogueOf(state.definition).operations.get(operation)?.inputs ?? {},
  )) {
    materialOf(state, id).stock += share * size;
  }
}

export function loseShare(machine: MachineState, share: number): void {
  if (!machine.batch) return;
  machine.batch.size *= 1 - share;
  for (const output of machine.batch.outputs) {
    machine.lost += output.quantity * share;
    output.quantity *= 1 - share;
  }
}

/** Moves the outputs that are due by a time into stock, and frees the machine if the batch is. */
export function releaseOutputs(state: PlantState, machine: MachineState, dueBy: number): void {
  const { batch } = machine;
  if (!batch) return;
  for (const { material: id, quantity } of batch.outputs.filter(({ due }) => due <= dueBy)) {
    const material = materialOf(state, id);
    material.stock += quantity;
    if (!batch.held) material.produced += quantity;
  }
  batch.outputs = batch.outputs.filter(({ due }) => due > dueBy);
  if (batch.due > dueBy) return;
  machine.finished = {
    operation: batch.operation,
    size: batch.size,
    at: state.time,
    reported: batch.held || dueBy === Infinity,
  };
  delete machine.batch;
}

/** An unattended batch that ends before the plant opens again leaves its machine free, and its outputs come when it ends. */
export function endBatchesWhileClosed(state: PlantState): void {
  for (const [id, machine] of state.machines) {
    const { batch } = machine;
    if (
      !batch ||
      batch.due > state.period.from ||
      !catalogueOf(state.definition).operations.get(batch.operation)?.unattended
    )
      continue;
    for (const { material, quantity, due } of batch.outputs) {
      materialOf(state, material).produced += quantity;
      expectGoods(state, `${id} ${formatInstant(batch.due)} ${material}`, state.time, {
        material,
        quantity,
        due,
      });
    }
    delete machine.batch;
  }
}

/** Carries out the issued starts, holds, purchases and sends whose time has come. */
export function beginDueActions(state: PlantState, time: number): void {
  const due = (state.progress.actions ?? [])
    .filter(isOpening)
    .filter((action) => !hasBegun(state, action) && parseInstant(action.from) <= time);
  // Purchases first, because batches of the same instant may need them.
  const rank = (action: Opening): number =>
    parseInstant(action.from) - (action.type === 'buy' ? 0.5 : 0);
  for (const action of due.sort((a, b) => rank(a) - rank(b))) {
    state.progress.begun.push(action.id);
    if (action.type === 'buy' && action.arrives) expectPurchase(state, action, action.arrives);
    else if (action.type === 'send') expectReturn(state, action);
    // A hold moves nothing, so nobody would report it.
    else if (state.definition.actuals === 'assumed' || action.type === 'hold') begin(state, action);
  }
}

/** It counts as placed whatever the actuals, or every later plan would buy it again. */
function expectPurchase(
  state: PlantState,
  { id, material, quantity, from }: BuyAction,
  arrives: string,
): void {
  materialOf(state, material).bought += quantity;
  const { supplier } = catalogueOf(state.definition).materials.get(material) ?? {};
  expectGoods(state, id, parseInstant(from), {
    material,
    quantity,
    due: parseInstant(arrives),
    supplier,
  });
}

/** Like a purchase. Its inputs leave the stock with the rest of the period's work. */
function expectReturn(state: PlantState, action: SendAction): void {
  const operation = catalogueOf(state.definition).operations.get(action.operation);
  const outputs = operation ? outputsOf(operation) : [];
  for (const { material, share } of outputs)
    expectGoods(
      state,
      outputs.length > 1 ? `${action.id} ${material}` : action.id,
      parseInstant(action.from),
      {
        material,
        quantity: share * action.quantity,
        due: parseInstant(action.arrives),
        supplier: action.supplier,
      },
    );
}

function expectGoods(
  state: PlantState,
  id: string,
  time: number,
  goods: Pick<ExpectedDelivery, 'material' | 'quantity' | 'due' | 'supplier'>,
): void {
  if (!state.deliveries.has(id))
    amend(state.deliveries, id, time, { ...goods, received: 0, planned: true });
}

function begin(state: PlantState, action: Exclude<Opening, SendAction>): void {
  if (action.type === 'buy') {
    const material = materialOf(state, action.material);
    material.stock += action.quantity;
    material.bought += action.quantity;
    return;
  }
  const operation = catalogueOf(state.definition).operations.get(action.operation);
  const machine = state.machines.get(action.machine);
  if (!operation?.batches || !machine || machine.batch || machine.failure) return;
  receivePurchases(state, parseInstant(action.from));
  receiveMatured(state, parseInstant(action.from));
  const from = parseInstant(action.from);
  // A late event can have taken inputs that the plan counted on.
  const largest = (shares: [string, number][]): number =>
    Math.min(action.size, ...shares.map(([id, share]) => materialOf(state, id).stock / share));

  if (action.type === 'start-batch') {
    const size = largest(Object.entries(operation.inputs));
    loadBatch(state, action.machine, operation, newBatch(operation, action.machine, size, from));
    return;
  }
  const shares = holdableOutputs(operation, action.machine);
  const size = largest(shares.map(({ material, share }) => [material, share]));
  const outputs = shares.map(({ material, share }) => ({
    material,
    quantity: share * size,
    due: state.period.to,
  }));
  for (const { material, quantity } of outputs) withdrawStock(state, material, quantity);
  machine.batch = {
    operation: operation.id,
    size,
    from,
    due: state.period.to,
    outputs,
    held: true,
    reported: false,
  };
}

function countStart(
  state: PlantState,
  operation: string,
  machine: string,
  batches: number,
  size: number,
): void {
  const totals = ensure(state.batchTotals, keyOf(operation, machine), () => ({
    operation,
    machine,
    batches: 0,
    size: 0,
  }));
  totals.batches += batches;
  totals.size += size;
}
