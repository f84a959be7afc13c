/** Steps of the grid in the largest member's hours. */
const STEPS = 16;
const NEGLIGIBLE = 1e-12;

/** People or machines that share some work, and that each drop out independently. */
export class Pool {
  private constructor(
    readonly hours: number,
    private readonly step: number,
    /** The chance of losing 0, 1, 2… steps of hours. */
    private readonly losses: number[],
  ) {}

  static empty(largestMember: number): Pool {
    return new Pool(0, largestMember / STEPS || 1, [1]);
  }

  with(hours: number, chanceOut: number): Pool {
    const steps = Math.floor(hours / this.step + 1e-9);
    // Hours between two grid points are split over both, which keeps the mean exact.
    const upper = Math.max(0, hours / this.step - steps - 1e-9);
    const losses = Array<number>(this.losses.length + steps + 1).fill(0);
    this.losses.forEach((chance, lost) => {
      losses[lost]! += chance * (1 - chanceOut);
      losses[lost + steps]! += chance * chanceOut * (1 - upper);
      losses[lost + steps + 1]! += chance * chanceOut * upper;
    });
    losses.length = losses.findLastIndex((chance) => chance > NEGLIGIBLE) + 1;
    return new Pool(this.hours + hours, this.step, losses);
  }

  /** The expected hours of a need that go unmet. */
  shortfall(need: number): number {
    return this.overShortages(need, (missing) => missing);
  }

  chanceShort(need: number): number {
    return this.overShortages(need, () => 1);
  }

  private overShortages(need: number, weigh: (missing: number) => number): number {
    const spare = this.hours - need;
    let total = 0;
    for (let lost = this.losses.length - 1; lost >= 0 && lost * this.step > spare + 1e-9; lost--)
      total += this.losses[lost]! * weigh(lost * this.step - spare);
    return total;
  }
}
