import {
  type Action,
  catalogueOf,
  familyOf,
  groupBy,
  hoursToSetUp,
  isPartPiece,
  keyOf,
  makesPieces,
  piecesIn,
  type PlantState,
  type ProduceAction,
  type SetUp,
  show,
  unfinishedPieces,
  type UnreportedWork,
} from '@shiftloop/plant';
import { unitsOfAction } from './work-checks';

const SAME_UNITS = 1e-4;
const SAME_HOURS = 1e-5;

/** What is wrong with the order of work on each machine and bench: set-ups, unfinished pieces and minimum runs. */
export function* sequenceFaults(
  state: PlantState,
  actions: Action[],
  past: UnreportedWork,
): Generator<string> {
  const inOrder = actions.toSorted((a, b) => a.from.localeCompare(b.from));
  const runs = inOrder.filter((action) => action.type === 'produce');
  for (const [machine, own] of groupBy(inOrder, (action) =>
    'machine' in action ? action.machine : undefined,
  ))
    if (machine !== undefined) yield* machineFaults(state, machine, own, past);
  for (const [operation, own] of groupBy(
    runs.filter(({ machine }) => machine === undefined),
    (run) => run.operation,
  ))
    yield* benchFaults(state, operation, own, past);
  for (const own of groupBy(runs, ({ machine, worker }) =>
    keyOf(machine, machine === undefined ? worker : ''),
  ).values())
    yield* shortRuns(state, own);
}

function* machineFaults(
  state: PlantState,
  id: string,
  actions: Action[],
  past: UnreportedWork,
): Generator<string> {
  const { definition } = state;
  const { operations, machines } = catalogueOf(definition);
  let setUp: Pick<SetUp, 'family' | 'hoursLeft'> | undefined =
    past.setUps.get(id) ?? state.machines.get(id)!.setUp;
  let [piece] = unfinishedPieces(definition, past.openRuns).filter(
    ({ machine, operation }) => machine === id && operations.get(operation)!.machines.includes(id),
  );
  for (const action of actions) {
    if (action.type !== 'produce' && action.type !== 'setup' && action.type !== 'start-batch')
      continue;
    if (piece && piece.operation !== action.operation)
      yield `${action.id}: ${show(id)} holds an unfinished piece`;
    if (action.type === 'start-batch') continue;
    const operation = operations.get(action.operation)!;
    const needed = hoursToSetUp(machines.get(id)!, setUp, operation);
    setUp = {
      family: familyOf(operation),
      hoursLeft: action.type === 'setup' ? Math.max(0, needed - action.hours) : 0,
    };
    if (action.type === 'setup') continue;
    if (needed > SAME_HOURS) yield `${action.id}: ${show(id)} is not set up for it`;
    if (!makesPieces(definition, operation)) continue;
    const { from, to } = unitsOfAction(operation, action);
    if (Math.abs(partOf(from) - partOf(piece?.done ?? 0)) > SAME_UNITS)
      yield `${action.id}: it does not go on with the piece that ${show(id)} holds`;
    piece = isPartPiece(to) ? { operation: operation.id, done: to } : undefined;
  }
}

function partOf(units: number): number {
  return units - piecesIn(units);
}

/** Without a machine, anybody may go on with a piece once it has been put down. */
function* benchFaults(
  { definition }: PlantState,
  id: string,
  runs: ProduceAction[],
  past: UnreportedWork,
): Generator<string> {
  const operation = catalogueOf(definition).operations.get(id)!;
  if (!makesPieces(definition, operation)) return;
  const pieces = past.openRuns
    .filter((run) => run.operation === id && run.machine === undefined)
    .map(({ done }) => ({ done, since: '' }));
  for (const run of runs) {
    const { from, to } = unitsOfAction(operation, run);
    if (isPartPiece(from)) {
      const index = pieces.findIndex(
        ({ done, since }) =>
          since <= run.from && Math.abs(partOf(done) - partOf(from)) <= SAME_UNITS,
      );
      if (index < 0) yield `${run.id}: there is no such unfinished piece`;
      else pieces.splice(index, 1);
    }
    if (isPartPiece(to)) pieces.push({ done: to, since: run.to });
  }
}

/** `runs` are those of one machine or bench. The last may go on in the next period, and a pin or an earlier revision may have begun one. */
function* shortRuns(
  { definition, progress }: PlantState,
  runs: ProduceAction[],
): Generator<string> {
  let [made, isExcused] = [0, false];
  for (const [index, run] of runs.entries()) {
    const operation = catalogueOf(definition).operations.get(run.operation)!;
    if (!operation.minQuantity) continue;
    const wasIssued = (one: Action): boolean =>
      one.type === 'produce' && one.operation === run.operation && one.machine === run.machine;
    const { from, to } = unitsOfAction(operation, run);
    made += to - from;
    isExcused ||=
      run.pin !== undefined ||
      Boolean(run.resumes && runs[index - 1]?.operation !== run.operation) ||
      (progress.actions ?? []).some(wasIssued);
    const next = runs[index + 1];
    if (next?.operation === run.operation) continue;
    if (next && !isExcused && made < operation.minQuantity - SAME_UNITS)
      yield `${run.id}: its run ends short of the minQuantity`;
    [made, isExcused] = [0, false];
  }
}
