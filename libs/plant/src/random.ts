import { createHash } from 'node:crypto';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';

export class Random {
  private readonly generator: ReturnType<typeof xoroshiro128plusFromState>;

  /** Streams of one seed are independent, so drawing more from one leaves the others as they were. */
  constructor(seed: number, stream = '') {
    const digest = createHash('sha256').update(`${seed} ${stream}`).digest();
    this.generator = xoroshiro128plusFromState(
      [0, 4, 8, 12].map((offset) => digest.readInt32LE(offset)),
    );
  }

  between(low: number, high: number): number {
    return low + (high - low) * uniformFloat64(this.generator);
  }

  normal(): number {
    return Math.sqrt(2 * this.exponential()) * Math.cos(this.between(0, 2 * Math.PI));
  }

  /** With a mean of 1. */
  exponential(): number {
    return -Math.log(1 - this.between(0, 1));
  }

  chance(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  pick<T>(items: readonly T[]): T | undefined {
    return items[Math.floor(this.between(0, items.length))];
  }
}
