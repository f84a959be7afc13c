import { sumOf } from '@shiftloop/plant';
import type { Capacity, Shop } from './capacity';

/** The hours of each work centre, with a person's shared among their skills in proportion to how busy those are. */
export class SharedHours {
  private readonly shares: { skill: number; share: number }[][];
  /** By span and centre, the hours up to its end. */
  private readonly totals: number[][] = [];

  /** `strains` are by centre. */
  constructor(
    { workers }: Shop,
    private readonly capacity: Capacity,
    strains: number[],
  ) {
    this.shares = workers.map(({ tenures }) => {
      const total = sumOf(tenures, ({ skill }) => strains[skill]!);
      return tenures.map(({ skill }) => ({
        skill,
        share: total > 0 ? strains[skill]! / total : 1,
      }));
    });
  }

  /** By centre, the hours from now to the end of a span. Undefined beyond the longest reach. */
  through(index: number): number[] | undefined {
    while (this.totals.length <= index) {
      const span = this.capacity.at(this.totals.length);
      if (!span) return undefined;
      const shared = span.skillHours.map(() => 0);
      this.shares.forEach((own, worker) => {
        for (const { skill, share } of own) shared[skill]! += share * span.workerHours[worker]!;
      });
      const before = this.totals.at(-1);
      this.totals.push(
        [
          ...shared.map((hours, skill) => Math.min(hours, span.skillHours[skill]!)),
          ...span.machineHours,
        ].map((hours, centre) => hours + (before?.[centre] ?? 0)),
      );
    }
    return this.totals[index];
  }
}
