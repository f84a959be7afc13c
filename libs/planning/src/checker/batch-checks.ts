import {
  type Action,
  batchOn,
  type BuyAction,
  calendarOf,
  catalogueOf,
  DAY,
  disposalLimit,
  type HoldAction,
  HOUR,
  makesPieces,
  type MaterialDefinition,
  type OperateAction,
  operatorsOf,
  parseInstant,
  parseInterval,
  type PlantState,
  purchaseLimit,
  type ReleaseAction,
  runningBatches,
  show,
  type StartBatchAction,
  sumOf,
} from '@shiftloop/plant';
import { isDown } from './machine-checks';

const TOLERANCE = 1e-5;

/** `all` are the plan's actions. */
export function* batchFaults(
  state: PlantState,
  action: StartBatchAction | HoldAction,
  all: Action[],
): Generator<string> {
  const operation = catalogueOf(state.definition).operations.get(action.operation);
  const batch = operation && batchOn(operation, action.machine);
  if (!batch) {
    yield `${show(action.operation)} cannot run as a batch on ${show(action.machine)}`;
    return;
  }
  const time = parseInterval(action);
  if (isDown(state, action.machine, time)) yield `${show(action.machine)} is down`;
  if (action.type === 'hold') {
    const { finished } = state.machines.get(action.machine)!;
    const follows =
      operation.holdable &&
      finished?.operation === operation.id &&
      finished.at >= state.lastPeriodEnd;
    if (!follows || action.size > finished.size + TOLERANCE)
      yield 'no such batch has just finished there';
    return;
  }

  if (!(action.size >= batch.min - TOLERANCE && action.size <= batch.max + TOLERANCE))
    yield `its size ${action.size} is not from ${batch.min} to ${batch.max}`;
  if (time.to < time.from + batch.hours * HOUR - 1) yield `it takes ${batch.hours} hours`;
  if (makesPieces(state.definition, operation) && !Number.isInteger(action.size))
    yield 'it holds part of a piece';
  if (!operation.unattended && closesWithin(state, time.from, time.to))
    yield 'the plant closes before it ends';
  const crew = new Set(
    all.flatMap((other) =>
      other.type === 'operate' && other.machine === action.machine ? other.worker : [],
    ),
  );
  if (crew.size < operatorsOf(operation)) yield `it needs ${operatorsOf(operation)} operator(s)`;
}

function closesWithin({ definition }: PlantState, from: number, to: number): boolean {
  let openUntil = from;
  for (const period of calendarOf(definition).periodsFrom(from)) {
    if (period.from > openUntil || openUntil >= to) break;
    openUntil = period.to;
  }
  return openUntil < to;
}

export function* attendanceFaults(
  state: PlantState,
  { machine, operation }: OperateAction,
  all: Action[],
): Generator<string> {
  const starts = all.some(
    (other) =>
      other.type === 'start-batch' && other.machine === machine && other.operation === operation,
  );
  if (!starts && runningBatches(state).get(machine)?.operation !== operation)
    yield `no such batch runs on ${show(machine)}`;
}

export function* tradeFaults(
  state: PlantState,
  action: BuyAction | ReleaseAction,
  all: Action[],
): Generator<string> {
  const { type, material: id, from } = action;
  const material = catalogueOf(state.definition).materials.get(id);
  const limit =
    material &&
    { buy: purchaseLimit(material), sell: material.maxSale, dispose: disposalLimit(material) }[
      type
    ];
  const failure = state.suppliers.get(material?.supplier ?? '')?.failure;
  if (type === 'buy' && failure) {
    const { expectedBack = Infinity } = failure;
    if (expectedBack <= state.time || parseInstant(from) < expectedBack)
      yield `${show(material!.supplier)} is out`;
  }
  if (action.type === 'buy' && material) yield* purchaseFaults(action, material);
  const total = sumOf(all, (other) =>
    other.type === type && other.material === id ? other.quantity : 0,
  );
  if (!(total <= (limit ?? 0) + TOLERANCE))
    yield `it may ${type} at most ${limit ?? 0} of ${show(id)}`;
}

function* purchaseFaults(
  { from, arrives = from, quantity }: BuyAction,
  { leadDays = 0, purchaseMultiple }: MaterialDefinition,
): Generator<string> {
  // A change of the clocks can take an hour off.
  if (
    leadDays > 0 &&
    parseInstant(arrives) < parseInstant(from) + Math.max(1, leadDays * DAY - HOUR)
  )
    yield `it takes ${leadDays} days to arrive`;
  if (
    purchaseMultiple &&
    Math.abs(quantity - Math.round(quantity / purchaseMultiple) * purchaseMultiple) > TOLERANCE
  )
    yield `${quantity} is no multiple of ${purchaseMultiple}`;
}
