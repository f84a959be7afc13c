/** A machine that works in cycles, with its chances in each. */
export interface Unreliable {
  failure: number;
  repair: number;
}

export const FEWEST_PLACES = 4;

/** The share of cycles in which it would make a part by itself. */
export function efficiencyOf({ failure, repair }: Unreliable): number {
  return repair / (failure + repair);
}

/**
 * Two machines with a buffer between them, in the closed form of Gershwin's Manufacturing Systems
 * Engineering. At a level n from 2 to size - 2, the state's weight is ratio^n, times y1 if the
 * first machine is up and y2 if the second is.
 */
export class TwoMachines {
  throughput = 0;
  /** The chances of an empty buffer, and of a full one. */
  starved = 0;
  blocked = 0;
  private y1 = 0;
  private y2 = 0;
  /** The chances that ratio^1 and ratio^(size - 1) stand for. */
  private low = 0;
  private high = 0;
  /** The chances that both are up, with 1 part and with size - 1 parts. */
  private lowBothUp = 0;
  private highBothUp = 0;

  /** The machines are copied. After a change to the copies, call `solve`. */
  readonly upstream: Unreliable;
  readonly downstream: Unreliable;

  constructor(
    upstream: Unreliable,
    downstream: Unreliable,
    readonly size: number,
  ) {
    this.upstream = { failure: upstream.failure, repair: upstream.repair };
    this.downstream = { failure: downstream.failure, repair: downstream.repair };
    this.solve();
  }

  solve(): void {
    const { failure: p1, repair: r1 } = this.upstream;
    const { failure: p2, repair: r2 } = this.downstream;
    const up1 = r1 + r2 - r1 * r2 - r1 * p2;
    const up2 = r1 + r2 - r1 * r2 - p1 * r2;
    const y1 = (this.y1 = up1 / (p1 + p2 - p1 * p2 - p1 * r2));
    const y2 = (this.y2 = up2 / (p1 + p2 - p1 * p2 - r1 * p2));
    // The heavier end has the weight 1, so that no power overflows.
    const fall = y2 > y1 ? y1 / y2 : y2 / y1;
    // fall^(size - 2) and the sum of the powers before it, by doubling: nothing cancels near 1.
    let far = fall;
    let between = 0;
    for (let bits = this.size - 3, power = fall, sum = 1; bits > 0; bits >>= 1) {
      if (bits & 1) {
        between += far * sum;
        far *= power;
      }
      sum *= 1 + power;
      power *= power;
    }
    const low = y2 > y1 ? far : 1;
    const high = y2 > y1 ? 1 : far;
    const starved = (low * up1) / (r1 * p2);
    const blocked = (high * up2) / (p1 * r2);
    const lowBothUp = (low * y2 * up1) / (up2 * p2);
    const highBothUp = (high * y1 * up2) / (up1 * p1);
    const ends = starved + blocked + lowBothUp + highBothUp + low * (1 + y2) + high * (1 + y1);
    const scale = 1 / (ends + between * (1 + y1) * (1 + y2));
    this.starved = starved * scale;
    this.blocked = blocked * scale;
    this.low = low * scale;
    this.high = high * scale;
    this.lowBothUp = lowBothUp * scale;
    this.highBothUp = highBothUp * scale;
    this.throughput = (r1 / (r1 + p1)) * (1 - this.blocked);
  }

  get meanLevel(): number {
    const { size, y1, y2 } = this;
    let between = 0;
    const isRising = y2 > y1;
    for (let step = 1, weight = isRising ? this.high : this.low; step <= size - 3; step++) {
      weight *= isRising ? y1 / y2 : y2 / y1;
      between += weight * (isRising ? size - 1 - step : 1 + step);
    }
    return (
      this.low * (1 + y2) +
      this.lowBothUp +
      between * (1 + y1) * (1 + y2) +
      (size - 1) * (this.high * (1 + y1) + this.highBothUp) +
      size * this.blocked
    );
  }

  /** The chances in a cycle that a part enters at a position, with the second machine up and down. */
  entriesAt(position: number): { up: number; down: number } {
    const { size, y1, y2, blocked } = this;
    const { repair } = this.downstream;
    if (position === 1) return { up: this.lowBothUp, down: 0 };
    // A blocked machine is up, but sends nothing.
    if (position === size) return { up: 0, down: blocked * repair };
    if (position === size - 1)
      return { up: this.highBothUp - blocked * repair, down: this.high * y1 };
    const weight = this.weightAt(position) * y1;
    return { up: weight * y2, down: weight };
  }

  private weightAt(level: number): number {
    const ratio = this.y2 / this.y1;
    return ratio > 1
      ? this.high * ratio ** (level - this.size + 1)
      : this.low * ratio ** (level - 1);
  }
}
