import type { FallibleDefinition } from '../definition/risk-definition';
import { outageRecordOf } from '../state/outages';
import type { Outages, PlantState } from '../state/plant-state';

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
    outages: Outages,
    state: Pick<PlantState, 'definition' | 'time'>,
  ): TwoStateChain {
    const { mtbfHours = PRIORS[kind].mtbfHours, mttrHours = PRIORS[kind].mttrHours } = believed;
    const { upHours, downHours, repairs } = outageRecordOf(outages, state);
    return new TwoStateChain(
      (upHours + mtbfHours) / (outages.failures + 1),
      (downHours + mttrHours) / (repairs + 1),
    );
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
