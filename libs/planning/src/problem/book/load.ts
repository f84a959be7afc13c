import { addTo, DAY, ensure } from '@shiftloop/plant';
import type { Order } from './book';
import type { Capacity, Shop } from './capacity';
import { SharedHours } from './shared-hours';
import { meanSlowness, type Requirement, type Routing } from './steps';

/** Enough for most rosters to repeat. */
const TYPICAL_DAYS = 28;

/** Hours by work centre. The skills come first among the centres, then the machines. */
export type Load = Map<number, number>;

/** An open order with what it takes, once the more urgent ones have had their share of stock. */
export interface LoadedOrder {
  order: Order;
  load: Load;
  /** What has to be bought for it. */
  purchases: Requirement[];
}

/**
 * The order book as hours on work centres. It is rough: a step's hours fall evenly on its machines.
 */
export class BookLoad {
  readonly orders: LoadedOrder[];
  readonly centres: number;
  private readonly unitLoads = new Map<number, Load>();
  /** By centre: the book's hours over those of a typical month. */
  private readonly strains: number[];
  private readonly offered: number[];
  private readonly hours: SharedHours;

  constructor(
    private readonly shop: Shop,
    readonly capacity: Capacity,
    readonly routing: Routing,
    orders: Order[],
    stock: number[],
  ) {
    const left = [...stock];
    const take = (material: number, wanted: number): number => {
      const taken = Math.min(wanted, left[material]!);
      left[material]! -= taken;
      return taken;
    };
    this.orders = orders.map((order) => {
      const requirements = routing.explode(order.material, order.quantity, take);
      return {
        order,
        load: this.loadOf(requirements),
        purchases: requirements.filter(({ step }) => !step),
      };
    });

    this.centres = shop.skills.length + shop.machines.length;
    const month =
      orders.length > 0 ? capacity.until(shop.periods[0]!.from + TYPICAL_DAYS * DAY) : [];
    this.offered = sumColumns(
      month.map((span) => [...span.skillHours, ...span.machineHours]),
      this.centres,
    ).map((hours) => hours || 1);
    this.strains = this.totalOf(this.orders).map((hours, centre) => hours / this.offered[centre]!);
    this.hours = new SharedHours(shop, capacity, this.strains);
  }

  totalOf(orders: LoadedOrder[]): number[] {
    const total = Array<number>(this.centres).fill(0);
    for (const { load } of orders) for (const [centre, hours] of load) total[centre]! += hours;
    return total;
  }

  /** With nothing from stock. */
  unitLoad(material: number): Load {
    return ensure(this.unitLoads, material, () => this.loadOf(this.routing.explode(material, 1)));
  }

  /** A unit's hours on the busiest centre that it passes. */
  bottleneckHours(material: number): number {
    const [busiest] = [...this.unitLoad(material)].sort(
      ([a], [b]) => this.strains[b]! - this.strains[a]!,
    );
    return busiest?.[1] ?? 0;
  }

  /** By centre, the hours from now to the end of a span. Undefined beyond the longest reach. */
  hoursThrough(index: number): number[] | undefined {
    return this.hours.through(index);
  }

  /** The hours as they would be shared with more work beside the book's, which is by centre. */
  hoursWith(more: number[]): SharedHours {
    const strains = this.strains.map(
      (strain, centre) => strain + more[centre]! / this.offered[centre]!,
    );
    return new SharedHours(this.shop, this.capacity, strains);
  }

  private loadOf(requirements: Requirement[]): Load {
    const load: Load = new Map();
    for (const { step, hours: atRate } of requirements) {
      const hours = step ? atRate * meanSlowness(step) : 0;
      if (step?.people) addTo(load, step.skill, hours * step.people);
      for (const machine of step?.machines ?? [])
        addTo(load, this.shop.skills.length + machine, hours / step!.machines.length);
    }
    return load;
  }
}

export function sumColumns(rows: number[][], width: number): number[] {
  const sums = Array<number>(width).fill(0);
  for (const row of rows) row.forEach((value, column) => (sums[column]! += value));
  return sums;
}
