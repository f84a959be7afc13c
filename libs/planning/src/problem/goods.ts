import { DAY, type Period, pinsInForce, type PlantState } from '@shiftloop/plant';
import { type Later, NO_TAIL, type Order } from './book/book';
import type { Shop } from './book/capacity';
import { laterOf, LONGEST_REACH } from './book/later-shifts';
import { OrderBook } from './book/order-book';
import { ordersOf } from './book/orders';
import type { Expectations } from './expectations';
import { Forecasts } from './forecasts';
import type { Frame } from './frame';
import { addGoodsInProcess, openRunsOf } from './in-process';
import { materialsOf, stockOf } from './materials';
import { isWanted, serving } from './operations';
import type { Problem } from './problem';
import { withReleases } from './releases';
import { asSteadyFlow } from './runs';
import { withOverheads } from './set-ups';
import { Supplies } from './supplies';

export interface Goods extends Pick<
  Problem,
  'materials' | 'operations' | 'openRuns' | 'orders' | 'deadlines' | 'tail' | 'later'
> {
  book?: OrderBook;
}

/** What is owed, what is there or coming, and the operations that could close the gap. */
export function goodsOf(
  state: PlantState,
  { window, remaining, underWay, availability }: Frame,
  {
    terms,
    tasks,
    operations: all,
    ...parts
  }: Omit<Shop, 'later'> & Pick<Problem, 'terms' | 'tasks' | 'operations'>,
  expectations: Expectations,
): Goods {
  const { definition } = state;
  const orders = ordersOf(state);
  const forecasts = new Forecasts(state, expectations, terms.orderBook);
  const later = laterOf(
    state,
    parts.periods.at(-1)!.to,
    forecastBlocks(state, forecasts, orders, parts.periods),
  );
  const stock = definition.materials.map(({ id }) => stockOf(state, underWay, id));
  const book = terms.orderBook
    ? new OrderBook(state, { ...parts, later }, orders, stock)
    : undefined;

  // A batch takes its inputs at the start of a period.
  const batchInputs = new Set(
    definition.operations.flatMap(({ batches, inputs }) => (batches ? Object.keys(inputs) : [])),
  );
  const supplies = new Supplies(
    state,
    book?.stages ?? parts.periods,
    availability,
    expectations,
    (id) => terms.orderBook && !batchInputs.has(id),
  );
  const demands = book?.demands(forecasts);
  const materials = materialsOf(state, book?.orders ?? orders, {
    window,
    from: remaining.from,
    underWay,
    supplies,
    forecasts,
  }).map((material, index) => ({ ...material, claims: demands?.[index]!.claims }));

  const fixed = new Set(
    pinsInForce(state, remaining.from).map(
      ([, { mode, operation }]) => mode === 'fix' && operation,
    ),
  );
  const begun = new Set(underWay.openRuns.map(({ operation }) => operation));
  const bespoken = new Set(
    all.flatMap(({ id, outputs }) =>
      fixed.has(id) || begun.has(id) ? outputs.map(({ material }) => material) : [],
    ),
  );
  // Batches, prices and storage give reasons to make things that nobody has ordered.
  const wanted = [...materials.keys()].filter(
    (index) =>
      tasks.length > 0 ||
      bespoken.has(index) ||
      isWanted(materials[index]!, parts.periods.length) ||
      book?.wants(index, materials[index]!),
  );
  const inDetail = new Set(book?.orders ?? orders);
  const stages = book?.stages ?? parts.periods;
  const operations = withOverheads({
    ...parts,
    materials,
    operations: withReleases(serving(all, wanted), { ...parts, stages }),
  });
  const openRuns = openRunsOf(state, underWay, operations);
  addGoodsInProcess(materials, stages, underWay, all, asSteadyFlow(operations, openRuns));

  return {
    book,
    later,
    materials,
    openRuns,
    orders: orders.map((order) => ({ ...order, isPooled: !inDetail.has(order) })),
    operations,
    deadlines: demands?.flatMap(({ deadlines }) => deadlines) ?? [],
    tail: book?.tailFor(materials, operations) ?? NO_TAIL,
  };
}

/** The horizon's as one block, and then a block for each week until the last order is due. */
function forecastBlocks(
  state: PlantState,
  forecasts: Forecasts,
  orders: Order[],
  periods: Period[],
): Later['forecasts'] {
  if (orders.length === 0) return [];
  const ends = [periods.at(-1)!.to];
  const last = Math.min(
    ends[0]! + LONGEST_REACH,
    orders.reduce((latest, { due }) => Math.max(latest, due), 0),
  );
  while (ends.at(-1)! < last) ends.push(ends.at(-1)! + 7 * DAY);
  const unorderedOf = forecasts.unorderedBy(ends);
  return state.definition.materials.flatMap(({ id }, material) =>
    unorderedOf(id).flatMap((quantity, block) =>
      quantity > 0 ? { material, due: ends[block]!, quantity } : [],
    ),
  );
}
