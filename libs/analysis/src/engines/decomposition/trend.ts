import type { Unreliable } from './two-machines';

/** How steady the rate of shrinking must be, as a share of its distance from 1. */
const STEADY = 0.1;
/** No chance leaps by more than this share of itself. */
const FARTHEST = 0.1;

/** Watches the sweeps' steps. Once they shrink at a steady rate, it leaps to where they would end. */
export class Trend {
  private readonly chances: Float64Array;
  private readonly steps: Float64Array;
  private lastLength = NaN;
  private lastRate = NaN;

  constructor(private readonly machines: Unreliable[]) {
    this.chances = new Float64Array(2 * machines.length);
    this.steps = new Float64Array(2 * machines.length);
  }

  /** Call it after each sweep. True if it has changed the machines. */
  leap(): boolean {
    const { machines, chances, steps } = this;
    let along = 0;
    let length = 0;
    let largest = 0;
    for (let index = 0; index < chances.length; index++) {
      const machine = machines[index >> 1]!;
      const chance = index & 1 ? machine.repair : machine.failure;
      const step = chance - chances[index]!;
      along += step * steps[index]!;
      length += step * step;
      largest = Math.max(largest, Math.abs(step) / Math.min(chance, 1 - chance));
      chances[index] = chance;
      steps[index] = step;
    }
    const rate = along / this.lastLength;
    const isSteady = Math.abs(rate - this.lastRate) < STEADY * (1 - rate);
    this.lastLength = isSteady ? NaN : length;
    this.lastRate = rate;
    if (!isSteady) return false;

    const reach = Math.min(rate / (1 - rate), FARTHEST / largest);
    machines.forEach((machine, index) => {
      machine.failure = chances[2 * index]! += reach * steps[2 * index]!;
      machine.repair = chances[2 * index + 1]! += reach * steps[2 * index + 1]!;
    });
    return true;
  }
}
