import {
  type Action,
  catalogueOf,
  ensure,
  forecastYield,
  holdableOutputs,
  HOUR,
  type Interval,
  isPartPiece,
  makesPieces,
  openDeliveries,
  type OperationDefinition,
  outputsOf,
  outstanding,
  parseInstant,
  parseInterval,
  piecesIn,
  type PlantState,
  presumedArrivals,
  show,
  sumOf,
  type UnreportedWork,
} from '@shiftloop/plant';
import { unitsOfAction } from './work-checks';

/** A change of stock, spread evenly over its time. Without length, it happens at once. */
interface Move extends Interval {
  quantity: number;
}

/** More pieces or lots than this in one action count as a steady flow. */
const MOST_STEPS = 2000;
/** Times are whole milliseconds, so goods may come this much later than they are used. */
const SAME_TIME = 2;

/** Inputs that run out at some moment. Batches, sends and pieces take theirs at once, and other runs steadily. */
export function* supplyFaults(
  state: PlantState,
  actions: Action[],
  planFrom: number,
  past: UnreportedWork,
): Generator<string> {
  const moves = new Map<string, Move[]>();
  for (const [id, move] of actions.flatMap((action) => movesOfAction(state, action)))
    ensure(moves, id, () => []).push(move);
  for (const [id, move] of [...announcedMoves(state, planFrom), ...maturingMoves(state, past)])
    moves.get(id)?.push(move);
  for (const [id, own] of moves) {
    if (own.every(({ quantity }) => quantity >= 0)) continue;
    const opening = Math.max(0, state.materials.get(id)!.stock + (past.stockChange.get(id) ?? 0));
    const tolerance =
      1e-5 *
      (1 +
        sumOf(
          own,
          ({ from, to, quantity }) =>
            (to > from ? 1 : 0) + (Math.abs(quantity) * HOUR) / (to - from || HOUR) / 10,
        ));
    if (opening + lowestChange(own, planFrom) < -tolerance) yield `the input ${show(id)} runs out`;
  }
}

function lowestChange(moves: Move[], origin: number): number {
  const events = moves.flatMap(({ from, to, quantity }) => {
    const start = from - origin - (quantity > 0 ? SAME_TIME : 0);
    const slope = quantity / (to - from);
    return to > from
      ? [
          { time: start, jump: 0, slope },
          { time: start + to - from, jump: 0, slope: -slope },
        ]
      : [{ time: start, jump: quantity, slope: 0 }];
  });
  let [level, slope, time, lowest] = [0, 0, 0, 0];
  for (const event of events.sort((a, b) => a.time - b.time)) {
    level += slope * (event.time - time);
    lowest = Math.min(lowest, level, level + event.jump);
    [level, slope, time] = [level + event.jump, slope + event.slope, event.time];
  }
  return lowest;
}

/** Deliveries that are still to come. One that is overdue, or whose supplier is out, cannot be counted on. */
function announcedMoves(state: PlantState, planFrom: number): [material: string, move: Move][] {
  const inStock = new Set(presumedArrivals(state, planFrom));
  return openDeliveries(state).flatMap((delivery): [string, Move][] => {
    const { material, due } = delivery;
    const supplier =
      delivery.supplier ?? catalogueOf(state.definition).materials.get(material)?.supplier;
    if (inStock.has(delivery) || due <= state.time || state.suppliers.get(supplier ?? '')?.failure)
      return [];
    return [[material, { from: due, to: due, quantity: outstanding(delivery) }]];
  });
}

function maturingMoves({ definition }: PlantState, { maturing }: UnreportedWork): [string, Move][] {
  return maturing.flatMap((stretch) => {
    const operation = catalogueOf(definition).operations.get(stretch.operation)!;
    const isWhole = makesPieces(definition, operation);
    return asOutputs(
      operation,
      finishedIn(stretch, stretch.units, isWhole, Number(isWhole)),
      stretch.good,
    );
  });
}

function movesOfAction(state: PlantState, action: Action): [material: string, move: Move][] {
  const { from, to } = parseInterval(action);
  if (action.type === 'buy')
    return [[action.material, at(parseInstant(action.arrives ?? action.from), action.quantity)]];
  if (
    action.type !== 'produce' &&
    action.type !== 'send' &&
    action.type !== 'start-batch' &&
    action.type !== 'hold'
  )
    return [];
  const operation = catalogueOf(state.definition).operations.get(action.operation)!;
  if (action.type === 'hold')
    return holdableOutputs(operation, action.machine).map(({ material, share }) => [
      material,
      at(from, -share * action.size),
    ]);
  if (action.type === 'start-batch') return asInputs(operation, [at(from, action.size)]);
  if (action.type === 'send')
    return [
      ...asInputs(operation, [at(from, action.quantity)]),
      ...asOutputs(operation, [at(to, action.quantity)], 1),
    ];
  const [units, isWhole] = [
    unitsOfAction(operation, action),
    makesPieces(state.definition, operation),
  ];
  const wait = (operation.waitHours ?? 0) * HOUR;
  const finished = finishedIn(
    { from: from + wait, to: to + wait },
    units,
    isWhole,
    operation.transferQuantity ?? Number(isWhole),
  );
  return [
    ...asInputs(operation, begunIn({ from, to }, units, isWhole)),
    ...asOutputs(operation, finished, forecastYield(state, operation.id, state.period) ?? 1),
  ];
}

function at(time: number, quantity: number): Move {
  return { from: time, to: time, quantity };
}

function timeOfCount(time: Interval, units: Interval, count: number): number {
  return (
    time.from +
    (time.to - time.from) * Math.min(1, Math.max(0, (count - units.from) / (units.to - units.from)))
  );
}

function begunIn(time: Interval, units: Interval, isWhole: boolean): Move[] {
  const [first, end] = [units.from, units.to].map((count) =>
    isPartPiece(count) ? Math.ceil(count) : piecesIn(count),
  ) as [number, number];
  if (!isWhole || end - first > MOST_STEPS) return [{ ...time, quantity: units.to - units.from }];
  return Array.from({ length: end - first }, (_, piece) =>
    at(timeOfCount(time, units, first + piece), 1),
  );
}

/** Lots count from an action's start, and what is left over moves on at its end. */
function finishedIn(time: Interval, units: Interval, isWhole: boolean, lot: number): Move[] {
  const [first, last] = isWhole
    ? [piecesIn(units.from), piecesIn(units.to)]
    : [units.from, units.to];
  const lots = piecesIn((last - first) / lot);
  if (!(lots <= MOST_STEPS) || time.from === time.to)
    return [{ from: time.from, to: time.to, quantity: last - first }];
  const full = Array.from({ length: lots }, (_, index) =>
    at(timeOfCount(time, units, first + (index + 1) * lot), lot),
  );
  return [...full, at(time.to, Math.max(0, last - first - lots * lot))];
}

function asInputs({ inputs }: OperationDefinition, units: Move[]): [string, Move][] {
  return Object.entries(inputs).flatMap(([id, share]) =>
    units.map((move): [string, Move] => [id, { ...move, quantity: -share * move.quantity }]),
  );
}

function asOutputs(operation: OperationDefinition, units: Move[], good: number): [string, Move][] {
  return outputsOf(operation).flatMap(({ material, share }) =>
    units.map((move): [string, Move] => [
      material,
      { ...move, quantity: good * share * move.quantity },
    ]),
  );
}
