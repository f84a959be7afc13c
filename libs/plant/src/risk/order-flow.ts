import { sumOf } from '../collections';
import { catalogueOf } from '../definition/catalogue';
import { MEMORY, type PlantState } from '../state/plant-state';
import { DAY } from '../time/instant';

/** A few orders that happen to be in a young log say nothing about a rate. */
const CHANCE_ORDERS = 2;
const LEAST_OBSERVED = 7 * DAY;

export interface PastOrder {
  material: string;
  quantity: number;
  /** From its placing to its due time. */
  notice: number;
}

/** Orders like each of `orders` are expected to go on arriving, at `perDay` each. */
export interface OrderFlow {
  orders: PastOrder[];
  perDay: number;
}

export function isForecast(state: PlantState, material: string): boolean {
  return (
    state.materials.get(material)!.forecasts.length > 0 ||
    catalogueOf(state.definition).materials.get(material)?.regularDemand !== undefined
  );
}

/** Of the materials without a forecast, since a forecast already says what is to come. */
export function orderFlowOf(state: PlantState): OrderFlow {
  const { materials } = catalogueOf(state.definition);
  const known = [...state.orders.values()].filter(
    ({ cancelled, material }) =>
      !cancelled && materials.has(material) && !isForecast(state, material),
  );
  const orders = known
    .filter(({ placedAt }) => placedAt > state.time - MEMORY)
    .map(({ material, quantity, due, placedAt }) => ({
      material,
      quantity,
      notice: Math.max(0, due - placedAt),
    }));
  if (orders.length <= CHANCE_ORDERS) return { orders: [], perDay: 0 };

  const age = known.reduce((oldest, { placedAt }) => Math.max(oldest, state.time - placedAt), 0);
  // The book with which a log opens took about its mean notice to gather, by Little's law.
  const gathering = sumOf(orders, ({ notice }) => notice) / orders.length;
  const observed = Math.max(LEAST_OBSERVED, age >= MEMORY ? MEMORY : age + gathering);
  return { orders, perDay: ((1 - CHANCE_ORDERS / orders.length) * DAY) / observed };
}
