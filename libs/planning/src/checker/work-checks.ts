import {
  type Action,
  type AssistAction,
  catalogueOf,
  DAY,
  HOUR,
  type Interval,
  makesPieces,
  type OperationDefinition,
  operatorsOf,
  paceOf,
  parseInstant,
  piecesIn,
  type PlantState,
  type ProduceAction,
  rateOn,
  type SendAction,
  type SetupAction,
  show,
} from '@shiftloop/plant';
import { isDown } from './machine-checks';

/** How far a run is at an action's start and end, in units. */
export function unitsOfAction(operation: OperationDefinition, action: ProduceAction): Interval {
  const { resumes = 0, hours, machine } = action;
  return { from: resumes, to: resumes + hours * paceOf(action) * rateOn(operation, machine) };
}

export function isSameRun(
  a: ProduceAction | AssistAction,
  b: ProduceAction | AssistAction,
): boolean {
  return (
    a.operation === b.operation && a.machine === b.machine && a.from === b.from && a.to === b.to
  );
}

/** `all` are the plan's actions. */
export function* productionFaults(
  { definition }: PlantState,
  action: ProduceAction,
  all: Action[],
): Generator<string> {
  const operation = catalogueOf(definition).operations.get(action.operation);
  if (operation?.rate === undefined) {
    yield 'there is no such operation with a rate';
    return;
  }
  const { from, to } = unitsOfAction(operation, action);
  const made = makesPieces(definition, operation) ? piecesIn(to) - piecesIn(from) : to - from;
  if (!(Math.abs(action.quantity - made) <= 1e-6 * (1 + action.quantity)))
    yield `${action.hours} hours do not make ${action.quantity}`;
  const people = operatorsOf(operation);
  if (people > 0 && action.worker === undefined) yield 'it names no worker';
  if ((action.share ?? 1) < Math.min(1, people)) yield `it takes ${people} of a person`;
  if (people <= 1) return;
  const team = all.filter(
    (other) => (other.type === 'produce' || other.type === 'assist') && isSameRun(other, action),
  );
  if (team.length < people * team.filter(({ type }) => type === 'produce').length)
    yield `it needs a team of ${people}`;
}

export function* placeFaults(
  state: PlantState,
  { operation, machine }: ProduceAction | SetupAction,
  time: Interval,
): Generator<string> {
  const machines = catalogueOf(state.definition).operations.get(operation)?.machines ?? [];
  if (machine === undefined) {
    if (machines.length > 0) yield 'it names no machine';
  } else if (!machines.includes(machine)) yield `it cannot run on ${show(machine)}`;
  else if (isDown(state, machine, time)) yield `${show(machine)} is down`;
}

export function* sendFaults(
  { definition, suppliers, time }: PlantState,
  { operation: id, quantity, from, arrives }: SendAction,
): Generator<string> {
  const operation = catalogueOf(definition).operations.get(id);
  if (!operation?.outside) {
    yield 'there is no such outside operation';
    return;
  }
  const { days, supplier } = operation.outside;
  // A change of the clocks can take an hour off.
  if (parseInstant(arrives) < parseInstant(from) + days * DAY - HOUR) yield `it takes ${days} days`;
  if (quantity < (operation.minQuantity ?? 0) - 1e-5)
    yield `it sends less than ${operation.minQuantity}`;
  if (makesPieces(definition, operation) && !Number.isInteger(quantity))
    yield 'it sends part of a piece';
  const failure = suppliers.get(supplier ?? '')?.failure;
  const expectedBack = failure?.expectedBack ?? Infinity;
  if (failure && (expectedBack <= time || parseInstant(from) < expectedBack))
    yield `${show(supplier)} is out`;
}
