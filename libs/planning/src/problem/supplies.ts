import {
  arrivalOf,
  type Availability,
  ensure,
  type ExpectedDelivery,
  FOREVER,
  groupBy,
  hasBegun,
  HOUR,
  type Interval,
  type MaterialDefinition,
  openDeliveries,
  outstanding,
  type PlantState,
  presumedArrivals,
  purchaseLimit,
  sumOf,
} from '@shiftloop/plant';
import type { Expectations } from './expectations';
import type { Delivery, Material, Purchase } from './problem';

/** A period of the horizon, or a bucket of the tail. */
export type Stage = Interval & { periods?: number };

/** What suppliers will bring in each stage, given their outages and lead times. */
export class Supplies {
  private readonly deliveries: Map<string, ExpectedDelivery[]>;
  private readonly noPurchases = new Map<number, Purchase[]>();
  private readonly arrivalTimes = new Map<number, number[]>();

  constructor(
    private readonly state: PlantState,
    private readonly stages: Stage[],
    private readonly availability: Availability,
    private readonly expectations: Expectations,
    /** Whether goods can be used from the time at which they come, or only from the next period. */
    private readonly isPunctual: (material: string) => boolean,
  ) {
    const inStock = new Set(presumedArrivals(state, stages[0]!.from));
    this.deliveries = groupBy(
      openDeliveries(state).filter((one) => !inStock.has(one)),
      ({ material }) => material,
    );
  }

  arrivalsOf(material: MaterialDefinition): Pick<Material, 'arrivals' | 'deliveries'> {
    const arrivals = this.stages.map(() => 0);
    const deliveries: Delivery[] = [];
    for (const delivery of this.deliveries.get(material.id) ?? []) {
      const { due, supplier = material.supplier } = delivery;
      const quantity = outstanding(delivery);
      const recovery = supplier && this.expectations.recoveryOf('supplier', supplier);
      if (recovery) {
        let arrived = 0;
        for (const [stage, { from }] of this.stages.entries()) {
          const share =
            stage > 0 && from >= due ? recovery.chanceRecoveredWithin(this.hoursUntil(from)) : 0;
          arrivals[stage]! += (share - arrived) * quantity;
          arrived = share;
        }
        continue;
      }
      const back = this.availability.supplierBack(supplier);
      if (back === FOREVER) continue;
      // Nobody is sent to work on goods that are overdue, or whose supplier is out.
      const isDoubtful = due <= this.state.time || back > this.state.time;
      const time = Math.max(due, back, isDoubtful ? this.stages[0]!.to : due);
      const isPunctual = this.isPunctual(material.id);
      const stage = this.stageFor(time, isPunctual, isPunctual && !isDoubtful ? 0 : 1);
      if (stage < arrivals.length) arrivals[stage]! += quantity;
      deliveries.push({ time, quantity, stage });
    }
    return { arrivals, deliveries: deliveries.sort((a, b) => a.time - b.time) };
  }

  purchasesOf(material: MaterialDefinition): Pick<Material, 'purchases' | 'outage'> {
    const { id, supplier, leadDays = 0 } = material;
    const { state, stages } = this;
    const recovery = supplier && this.expectations.recoveryOf('supplier', supplier);
    const back = this.availability.supplierBack(supplier);
    const most = purchaseLimit(material);
    const bought = sumOf(most > 0 ? (state.progress.actions ?? []) : [], (action) =>
      action.type === 'buy' && action.material === id && hasBegun(state, action)
        ? action.quantity
        : 0,
    );
    const times = ensure(this.arrivalTimes, leadDays, () =>
      stages.map(({ from }) => arrivalOf(from, leadDays, state.definition.timeZone)),
    );

    const purchaseIn = ({ from, periods = 1 }: Stage, placed: number): Purchase => {
      const share =
        recovery && placed > 0
          ? recovery.chanceUpAfter(this.hoursUntil(from))
          : Number(Math.max(from, state.time) >= back);
      const arrives = times[placed]!;
      // Only today's purchase counts within a bucket, so that it is made if that bucket needs it.
      const stage =
        leadDays === 0 ? placed : this.stageFor(arrives, false, placed + 1, placed === 0);
      const limit =
        share > 0 ? Math.max(0, most * share * periods - (placed === 0 ? bought : 0)) : 0;
      return { limit: stage < stages.length ? limit : 0, arrives, stage };
    };
    return {
      // Most materials are not bought, and one list for them all is quicker to send to the solver's thread.
      purchases:
        most > 0
          ? stages.map(purchaseIn)
          : ensure(this.noPurchases, leadDays, () => stages.map(purchaseIn)),
      outage: back > state.time ? { supplier: supplier!, until: back } : undefined,
    };
  }

  /** The first stage in which goods that come at a time can be used. */
  private stageFor(
    time: number,
    withinPeriod: boolean,
    earliest: number,
    withinBucket = false,
  ): number {
    const stage = this.stages.findIndex(
      ({ from, to, periods }, index) =>
        index >= earliest &&
        (from >= time || (time < to && (periods === undefined ? withinPeriod : withinBucket))),
    );
    return stage < 0 ? this.stages.length : stage;
  }

  private hoursUntil(time: number): number {
    return (time - this.state.time) / HOUR;
  }
}
