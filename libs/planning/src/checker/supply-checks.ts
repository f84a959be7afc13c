import {
  type Action,
  catalogueOf,
  ensure,
  forecastYield,
  holdableOutputs,
  HOUR,
  type Interval,
  openDeliveries,
  outputsOf,
  outstanding,
  paceOf,
  parseInstant,
  parseInterval,
  type PlantState,
  presumedArrivals,
  show,
  sumOf,
  unreportedWork,
} from '@shiftloop/plant';

/** A change of stock, spread evenly over its time. Without length, it happens at once. */
interface Move extends Interval {
  quantity: number;
}

/** Inputs that run out at some moment. Batches take theirs at once, and runs use and make goods steadily. */
export function* supplyFaults(
  state: PlantState,
  actions: Action[],
  planFrom: number,
): Generator<string> {
  const moves = new Map<string, Move[]>();
  for (const action of actions) {
    const { from: start, to } = parseInterval(action);
    const from = action.type === 'buy' && action.arrives ? parseInstant(action.arrives) : start;
    for (const [id, quantity] of changesOf(state, action))
      ensure(moves, id, () => []).push({
        from,
        to: action.type === 'produce' ? to : from,
        quantity,
      });
  }

  for (const [id, move] of announcedMoves(state, planFrom)) moves.get(id)?.push(move);
  const { stockChange } = unreportedWork(state, planFrom, 'past');
  for (const [id, own] of moves) {
    if (own.every(({ quantity }) => quantity > 0)) continue;
    const opening = Math.max(0, state.materials.get(id)!.stock + (stockChange.get(id) ?? 0));
    const shareDone = ({ from, to }: Move, time: number): number =>
      time >= to ? 1 : Math.max(0, time - from) / (to - from || 1);
    const stockAt = (time: number): number =>
      opening + sumOf(own, (move) => move.quantity * shareDone(move, time));
    const tolerance =
      1e-5 *
      sumOf(
        own,
        ({ from, to, quantity }) => 1 + (Math.abs(quantity) * HOUR) / (to - from || HOUR) / 10,
      );
    // Stock is lowest where a use ends, or just before a supply comes.
    const lowestAt = ({ from, to, quantity }: Move): number =>
      quantity > 0 && from > planFrom ? stockAt(from - 1) : Math.min(stockAt(from), stockAt(to));
    if (own.some((move) => lowestAt(move) < -tolerance)) yield `the input ${show(id)} runs out`;
  }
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

function changesOf(state: PlantState, action: Action): [material: string, quantity: number][] {
  if (action.type === 'buy') return [[action.material, action.quantity]];
  if (action.type !== 'produce' && action.type !== 'start-batch' && action.type !== 'hold')
    return [];
  const operation = catalogueOf(state.definition).operations.get(action.operation)!;
  if (action.type === 'hold')
    return holdableOutputs(operation, action.machine).map(({ material, share }) => [
      material,
      -share * action.size,
    ]);
  const units =
    action.type === 'produce' ? action.hours * paceOf(action) * operation.rate! : action.size;
  const used = Object.entries(operation.inputs).map(([id, share]): [string, number] => [
    id,
    -share * units,
  ]);
  return action.type === 'produce'
    ? [
        ...used,
        ...outputsOf(operation).map(({ material, share }): [string, number] => [
          material,
          share * units * (forecastYield(state, operation.id, state.period) ?? 1),
        ]),
      ]
    : used;
}
