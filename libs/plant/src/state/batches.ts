import { catalogueOf } from '../definition/catalogue';
import { batchOn, type OperationDefinition, outputsOf } from '../definition/production-definition';
import type { Action, BuyAction, HoldAction, SendAction, StartBatchAction } from '../plan/action';
import { HOUR, parseInstant } from '../time/instant';
import type { Batch, PlantState } from './plant-state';

/** An action that takes effect at its start, and cannot be withdrawn after that. */
export type Opening = StartBatchAction | HoldAction | BuyAction | SendAction;

export function isOpening(action: Action): action is Opening {
  return ['start-batch', 'hold', 'buy', 'send'].includes(action.type);
}

export function hasBegun(state: PlantState, action: Action): boolean {
  return state.progress.begun.includes(action.id);
}

export function newBatch(
  operation: OperationDefinition,
  machine: string,
  size: number,
  from: number,
): Batch {
  // A report may name a machine that the file does not allow; the operation's first entry stands in.
  const { hours } = batchOn(operation, machine) ?? operation.batches![0]!;
  const outputs = outputsOf(operation).map(({ material, share, afterHours = hours }) => ({
    material,
    quantity: share * size,
    due: from + Math.round(afterHours * HOUR),
  }));
  return {
    operation: operation.id,
    size,
    from,
    due: from + Math.round(hours * HOUR),
    outputs,
    held: false,
    reported: false,
  };
}

/** The outputs that come at the end of a batch, which are what can wait in its machine. */
export function holdableOutputs(
  operation: OperationDefinition,
  machine: string,
): { material: string; share: number }[] {
  const hours = batchOn(operation, machine)?.hours ?? 0;
  return outputsOf(operation).filter(({ afterHours = hours }) => afterHours >= hours);
}

/** Starts and purchases of this period that are due and, with reported actuals, not yet reported. */
export function presumedOpenings(state: PlantState): (StartBatchAction | BuyAction)[] {
  if (state.definition.actuals === 'assumed') return [];
  const { actions = [], reportedAt } = state.progress;
  return actions
    .filter((action) => action.type === 'start-batch' || action.type === 'buy')
    .filter((action) => {
      if (!hasBegun(state, action)) return false;
      if (action.type === 'buy')
        return !action.arrives && !reportedAt.has(deliveryKey(action.material));
      const machine = state.machines.get(action.machine);
      return !reportedAt.has(batchKey(action.machine)) && !machine?.batch && !machine?.failure;
    });
}

/** By machine: what runs in it, or is presumed to. */
export function runningBatches(state: PlantState): Map<string, Batch> {
  const running = new Map(
    [...state.machines].flatMap(([id, { batch }]) => (batch ? [[id, batch] as const] : [])),
  );
  for (const action of presumedOpenings(state)) {
    if (action.type !== 'start-batch') continue;
    const operation = catalogueOf(state.definition).operations.get(action.operation);
    if (operation?.batches)
      running.set(
        action.machine,
        newBatch(operation, action.machine, action.size, parseInstant(action.from)),
      );
  }
  return running;
}

export function batchKey(machine: string): string {
  return `batch\0${machine}`;
}

export function deliveryKey(material: string): string {
  return `delivery\0${material}`;
}
