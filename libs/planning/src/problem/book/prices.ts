import {
  DAY,
  DEFAULT_BACKLOG_COST,
  type MaterialDefinition,
  purchaseLimit,
  sumOf,
} from '@shiftloop/plant';
import type { Order } from './book';
import type { BookLoad } from './load';
import { netPerHour } from './steps';

/** Even with a backlog cost of 0, an hour's work is worth doing on time. Above every tie-break. */
const LEAST_HOURLY_PRICE = 0.01;
const LEAST_PRICE = 1e-5;
/** Without a stated cost, the order that is due first costs this share more than the last. */
const FIRST_DUE = 0.2;
/** And one that is overdue costs as much again for each of these. */
const DOUBLING_AGE = 7 * DAY;

/** What the program pays for a late order, and what it takes to make one. */
export class OrderPrices {
  /** The lowest price of an hour of late work. */
  readonly leastPerHour: number;
  private readonly prices = new Map<Order, number>();
  private readonly unitCosts = new Map<number, number>();

  constructor(
    private readonly book: BookLoad,
    private readonly materials: MaterialDefinition[],
    now: number,
  ) {
    const orders = book.orders.map(({ order }) => order);
    const hoursOf = ({ material }: Order): number => book.bottleneckHours(material);
    for (const order of orders) this.prices.set(order, materials[order.material]!.backlogCost);

    // With one price for a unit, fast products would always go first. So the price is for an hour.
    const unstated = orders.filter(
      (order) => materials[order.material]!.backlogCostAssumed && hoursOf(order) > 0,
    );
    const perHour =
      (DEFAULT_BACKLOG_COST * sumOf(unstated, ({ quantity }) => quantity)) /
      sumOf(unstated, (order) => order.quantity * hoursOf(order));
    const dueTimes = [...new Set(unstated.map(({ due }) => due))].sort((a, b) => b - a);
    const ranks = new Map(dueTimes.map((due, rank) => [due, rank / dueTimes.length]));
    const oldest = unstated.reduce(
      (first, { id, due }) => (id === undefined ? first : Math.min(first, due)),
      now,
    );
    for (const order of unstated) {
      const age = Math.max(0, now - Math.max(order.due, oldest));
      this.prices.set(
        order,
        perHour * hoursOf(order) * (1 + FIRST_DUE * ranks.get(order.due)! + age / DOUBLING_AGE),
      );
    }

    for (const [order, price] of this.prices)
      this.prices.set(order, Math.max(price, LEAST_HOURLY_PRICE * hoursOf(order), LEAST_PRICE));
    this.leastPerHour = orders.reduce(
      (least, order) => Math.min(least, this.of(order) / hoursOf(order)),
      DEFAULT_BACKLOG_COST,
    );
  }

  /** Of a unit for a period. */
  of(order: Order): number {
    return this.prices.get(order)!;
  }

  isStated({ material }: Order): boolean {
    return !this.materials[material]!.backlogCostAssumed;
  }

  /** Of a unit with its inputs, by the dearest way. Start costs fall on `quantity` units. */
  makingCost(material: number, quantity: number): number {
    const starts = this.book.routing
      .billOf(material)
      .map((one) =>
        Math.max(0, ...this.book.routing.makersOf(one).map(({ batch }) => batch?.startCost ?? 0)),
      );
    return this.unitCost(material) + sumOf(starts, Number) / quantity;
  }

  private unitCost(material: number): number {
    if (this.unitCosts.has(material)) return this.unitCosts.get(material)!;
    // Stored before it is known, so that a recycled input ends the recursion.
    this.unitCosts.set(material, 0);
    const definition = this.materials[material]!;
    const costs = this.book.routing
      .makersOf(material)
      .map(
        (step) =>
          (step.costPerHour +
            (step.batch ? step.batch.startCost / step.batch.hours : 0) +
            sumOf(step.inputs, (input) => input.perHour * this.unitCost(input.material))) /
          netPerHour(step, material),
      );
    const cost = Math.max(purchaseLimit(definition) > 0 ? (definition.price ?? 0) : 0, ...costs);
    this.unitCosts.set(material, cost);
    return cost;
  }
}
