import { type PlantDefinition, startOf } from '../definition/plant-definition';
import type { FallibleDefinition } from '../definition/risk-definition';
import type { Outages } from '../state/plant-state';
import { HOUR } from '../time/instant';

const PRIORS = {
  machine: { mtbfHours: 500, mttrHours: 8 },
  supplier: { mtbfHours: 2000, mttrHours: 48 },
} as const;

/** Something that is up or down, for exponential times with the given means. */
export class TwoStateChain {
  constructor(
    readonly mtbfHours: number,
    readonly mttrHours: number,
  ) {}

  /** The prior counts as one failure and one repair, and a failure that lasts as time down so far. */
  static learned(
    kind: keyof typeof PRIORS,
    believed: FallibleDefinition,
    { failure, failures, downtimeMs }: Outages,
    { definition, time }: { definition: PlantDefinition; time: number },
  ): TwoStateChain {
    const { mtbfHours = PRIORS[kind].mtbfHours, mttrHours = PRIORS[kind].mttrHours } = believed;
    const down = (downtimeMs + (failure ? time - failure.since : 0)) / HOUR;
    const up = Math.max(0, (time - startOf(definition)) / HOUR - down);
    const repairs = failures - (failure ? Math.max(1, failure.breakdowns.length) : 0);
    return new TwoStateChain((up + mtbfHours) / (failures + 1), (down + mttrHours) / (repairs + 1));
  }

  /** In the long run. */
  get chanceDown(): number {
    return this.mttrHours / (this.mtbfHours + this.mttrHours);
  }

  /** If it is down now: the chance that it is up some hours on. */
  chanceUpAfter(hours: number): number {
    return (1 - this.chanceDown) * (1 - Math.exp(-this.speed * hours));
  }

  /** If it is down now: the expected share of the time between two later hours that it is up. */
  availabilityBetween(from: number, to: number): number {
    const gained = this.chanceUpAfter(to) - this.chanceUpAfter(from);
    return 1 - this.chanceDown - gained / (this.speed * (to - from));
  }

  /** If it is down now: the chance that it has been up at any time within some hours. */
  chanceRecoveredWithin(hours: number): number {
    return 1 - Math.exp(-hours / this.mttrHours);
  }

  private get speed(): number {
    return 1 / this.mtbfHours + 1 / this.mttrHours;
  }
}
