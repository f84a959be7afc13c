import {
  arrivalOf,
  byId,
  DAY,
  DEFAULT_PRIORITY,
  ensure,
  groupBy,
  type Interval,
  orderFlowOf,
  type PlantState,
  sumOf,
} from '@shiftloop/plant';
import type { Forecasts } from '../forecasts';
import { Congestion } from '../hedges/congestion';
import type { StockHedge } from '../hedges/hedge';
import { indexById, serving } from '../operations';
import type { Material, Operation } from '../problem';
import { hasDelays } from '../releases';
import { ordersInDetail, pooledLoads } from './attention';
import { type Claim, type Deadline, NO_TAIL, type Order, type Tail, type TailBucket } from './book';
import { bucketEnds, bucketsOf, spansOfTail } from './buckets';
import { Capacity, type Shop } from './capacity';
import { deadlinesOf } from './deadlines';
import { BookLoad, type LoadedOrder } from './load';
import { type Portion, portionsOf } from './portions';
import { OrderPrices } from './prices';
import { routingOf } from './steps';

/** A firm order that is left unmade costs this many times what making it would. */
const MUST_MAKE = 2;
/** `minStock` is worth this share of the cheapest late hour, so that every order comes first. */
const REFILL_SHARE = 0.01;
const LEAST_REFILL_PRICE = 1e-4;

/** The whole order book, and the terms that the rules of a planner add to a problem. */
export class OrderBook {
  /** Those that the program plans one by one. */
  readonly orders: Order[];
  readonly buckets: TailBucket[] = [];
  readonly stages: (Interval & { weight?: number })[];
  private readonly load: BookLoad;
  private readonly prices: OrderPrices;
  private readonly detailed: LoadedOrder[];
  private readonly pooled: LoadedOrder[];
  private readonly portions: Map<Order, Portion[]>;
  private readonly horizon: number;
  /** A terminal condition says for itself what the end of the horizon is worth. */
  private readonly isOpenEnded: boolean;

  constructor(
    private readonly state: PlantState,
    private readonly shop: Shop,
    orders: Order[],
    stock: number[],
  ) {
    const { materials, control, timeZone } = state.definition;
    const { periods } = shop;
    this.horizon = periods.length;
    this.isOpenEnded = (control.terminal ?? 'none') === 'none';
    this.load = new BookLoad(shop, new Capacity(shop), routingOf(shop), orders, stock);
    this.prices = new OrderPrices(this.load, materials, periods[0]!.from);

    const leadOf = (material: number): number => materials[material]!.leadDays ?? 0;
    const chosen = this.isOpenEnded
      ? ordersInDetail(this.load, this.horizon, (material) => leadOf(material) * DAY)
      : new Set(this.load.orders);
    this.detailed = this.load.orders.filter((one) => chosen.has(one));
    this.pooled = this.load.orders.filter((one) => !chosen.has(one));
    this.orders = this.detailed.map(({ order }) => order);

    if (this.isOpenEnded) {
      const byLead = groupBy([...materials.keys()].filter(leadOf), leadOf);
      const arrivals = [...byLead]
        .sort(([, a], [, b]) => b.length - a.length)
        .map(([days]) => arrivalOf(this.load.capacity.at(1)!.from, days, timeZone));
      // Waits and pieces can take an order beyond the horizon though its hours fit within it.
      const delayed =
        hasDelays(shop.steps) && orders.length > 0
          ? [this.load.capacity.at(this.horizon)!.from]
          : [];
      const spans = spansOfTail(this.load, this.horizon, [...arrivals, ...delayed]);
      const size = new Set(
        this.orders.flatMap(({ material }) => this.load.routing.billOf(material)),
      ).size;
      if (spans.length > 0)
        this.buckets = bucketsOf(spans, bucketEnds(spans, this.load.orders, arrivals, size), shop);
    }
    this.stages = [...periods, ...this.buckets];
    this.portions = portionsOf(this.load, periods, this.buckets);
  }

  /** By material: its claims, and its deadlines. */
  demands(forecasts: Forecasts): { claims: Claim[]; deadlines: Deadline[] }[] {
    const { prices, stages } = this;
    const unorderedOf = forecasts.unorderedBy(stages.map(({ to }) => to));
    const orders = groupBy(this.orders, ({ material }) => material);
    const purchases = this.pooledPurchases();
    return this.state.definition.materials.map(({ id, backlogCost, holdingCost }, material) => {
      const own = (orders.get(material) ?? []).flatMap((order) =>
        this.partsOf(order).map((part) => ({
          ...part,
          price: prices.of(order),
          isStated: prices.isStated(order),
        })),
      );
      const making =
        own.length > 0
          ? MUST_MAKE *
            prices.makingCost(
              material,
              sumOf(own, ({ quantity }) => quantity),
            )
          : 0;
      const unordered = unorderedOf(id);
      const claims = [
        ...own.map(({ stage, quantity, priority, price }) => ({
          stage,
          quantity,
          priority,
          price,
          finalPrice: this.isOpenEnded ? making + price * this.horizon : 0,
        })),
        ...unordered.flatMap((quantity, stage) =>
          quantity > 0
            ? { stage, quantity, priority: DEFAULT_PRIORITY, price: backlogCost, finalPrice: 0 }
            : [],
        ),
        ...(purchases.get(material) ?? []),
      ];
      return {
        claims,
        deadlines: deadlinesOf(
          { material, holdingCost, orders: own, unordered },
          stages,
          this.horizon,
        ),
      };
    });
  }

  tailFor(materials: Material[], operations: Operation[]): Tail {
    if (this.buckets.length === 0) return NO_TAIL;
    const wanted = [...materials.keys()].filter((material) =>
      this.wants(material, materials[material]!),
    );
    const owed = (material: number): number =>
      sumOf(materials[material]!.claims ?? [], ({ quantity }) => quantity);
    const overheads = byId(operations);
    const steps = serving(this.shop.steps, wanted).map((step) => {
      const { hours = 0, cost = 0 } = overheads.get(step.id)?.overhead ?? {};
      if (!step.batch) return { ...step, overhead: hours, costPerHour: step.costPerHour + cost };
      // A small order bears a whole start, or it would look cheaper to put it off for ever.
      const needed = Math.max(
        ...step.outputs.map(({ material, perHour }) => owed(material) / perHour),
      );
      return {
        ...step,
        costPerHour:
          step.costPerHour + step.batch.startCost / Math.min(step.batch.hours, needed || Infinity),
      };
    });
    return {
      buckets: this.buckets,
      steps,
      loads: pooledLoads(
        this.pooled,
        this.shop.skills.length,
        this.buckets.length,
        (order) =>
          this.portions
            .get(order)!
            .map(({ stage, share }) => ({ stage: Math.max(0, stage - this.horizon), share })),
        (order) => this.prices.of(order),
      ),
    };
  }

  /** Whether there is a reason to make a material that its demand within the horizon does not show. */
  wants(index: number, { claims = [] }: Material): boolean {
    return (
      (this.buckets.length > 0 && claims.length > 0) ||
      Boolean(this.state.definition.materials[index]!.minStock)
    );
  }

  /** Orders that are worth making before they are due, to leave room for those still to come. */
  workAhead(): StockHedge[] {
    const flow = orderFlowOf(this.state);
    const { materials } = this.state.definition;
    if (flow.orders.length === 0 || !this.isOpenEnded) return [];
    const congestion = new Congestion(this.load, flow, indexById(materials));
    const worthwhile = this.detailed
      .map((one) => ({
        material: one.order.material,
        parts: this.partsOf(one.order),
        price:
          this.prices.of(one.order) *
          congestion.worthOfEarliness(one, this.load.bottleneckHours(one.order.material)),
      }))
      .filter(({ material, price }) => price > materials[material]!.holdingCost + 1e-6);
    // In a book too large to plan in detail only the first period works ahead, which halves the solve.
    const count = this.pooled.length > 0 ? 1 : this.stages.length;
    const periodsKept = (stage: number): number =>
      sumOf(this.stages.slice(count, stage), ({ weight = 1 }) => weight);
    return [...groupBy(worthwhile, ({ material }) => material)].map(([material, own]) => ({
      material,
      against: 'orders still to come',
      givesWay: true,
      targets: Array.from({ length: count }, (_, period) => ({
        period,
        tranches: own.flatMap(({ parts, price }) => {
          const width = sumOf(parts, ({ stage, quantity }) => (period < stage ? quantity : 0));
          if (width === 0) return [];
          // It also pays for the stages that have no target.
          return {
            width,
            price: price + materials[material]!.holdingCost * periodsKept(parts[0]!.stage),
          };
        }),
      })).filter(({ tranches }) => tranches.length > 0),
    }));
  }

  minStocks(): StockHedge[] {
    return this.state.definition.materials.flatMap(({ minStock: width, holdingCost }, material) => {
      if (!width) return [];
      const worth = Math.max(
        LEAST_REFILL_PRICE,
        REFILL_SHARE * this.prices.leastPerHour * this.load.bottleneckHours(material),
      );
      const making = this.prices.makingCost(material, width) / (this.buckets.at(-1)?.weight ?? 1);
      const targets = this.stages.map((_, period) => ({
        period,
        // What is missing at the end still has to be made, so making it now is no extra cost.
        tranches: [
          { width, price: holdingCost + worth + (period === this.stages.length - 1 ? making : 0) },
        ],
      }));
      return { material, against: 'its minStock', givesWay: true, targets };
    });
  }

  /** An order in the parts that fall due at the ends of stages. None if it is due after the last. */
  private partsOf(order: Order): (Order & { stage: number })[] {
    return this.portions
      .get(order)!
      .filter(({ stage }) => stage < this.stages.length)
      .map(({ stage, share }) => ({ ...order, stage, quantity: order.quantity * share }));
  }

  /** By material, what has to be bought in time for the orders that count only as load. */
  private pooledPurchases(): Map<number, Claim[]> {
    const claims = new Map<number, Claim[]>();
    for (const { order, purchases } of this.pooled)
      for (const { material, missing } of purchases) {
        if (!this.state.definition.materials[material]!.leadDays) continue;
        const stage = Math.max(this.horizon, this.portions.get(order)![0]!.stage - 1);
        const price = (this.prices.of(order) * order.quantity) / missing;
        const own = ensure(claims, material, () => []);
        const known = own.find((claim) => claim.stage === stage);
        if (known) known.quantity += missing;
        else
          own.push({
            stage,
            quantity: missing,
            priority: DEFAULT_PRIORITY,
            price,
            finalPrice: MUST_MAKE * this.prices.makingCost(material, missing),
          });
      }
    return claims;
  }
}
