import {
  type Availability,
  type ExpectedDelivery,
  HOUR,
  type MaterialDefinition,
  type Period,
  type PlantState,
} from '@shiftloop/plant';
import type { Expectations } from './expectations';

/** What suppliers will bring in each of some periods, given their outages. */
export class Supplies {
  constructor(
    private readonly state: PlantState,
    private readonly periods: Period[],
    private readonly availability: Availability,
    private readonly expectations: Expectations,
  ) {}

  arrivals(material: MaterialDefinition, deliveries: ExpectedDelivery[]): number[] {
    const arrivals = this.periods.map(() => 0);
    for (const { due, quantity, received, supplier = material.supplier } of deliveries) {
      const recovery = supplier && this.expectations.recoveryOf('supplier', supplier);
      const back = this.availability.supplierBack(supplier);
      let arrived = 0;
      for (const [period, { from }] of this.periods.entries()) {
        // Never the first period: nobody is sent to work on goods that have not been received.
        if (period === 0 || from < due) continue;
        const share = recovery
          ? recovery.chanceRecoveredWithin(this.hoursUntil(from))
          : Number(from >= back);
        arrivals[period]! += (share - arrived) * Math.max(0, quantity - received);
        arrived = share;
        if (share === 1) break;
      }
    }
    return arrivals;
  }

  purchaseLimits({ maxPurchase = 0, supplier }: MaterialDefinition): number[] {
    const recovery = supplier && this.expectations.recoveryOf('supplier', supplier);
    const back = this.availability.supplierBack(supplier);
    return this.periods.map(({ from }, period) => {
      if (recovery && period > 0)
        return maxPurchase * recovery.chanceUpAfter(this.hoursUntil(from));
      return Math.max(from, this.state.time) >= back ? maxPurchase : 0;
    });
  }

  private hoursUntil(time: number): number {
    return (time - this.state.time) / HOUR;
  }
}
