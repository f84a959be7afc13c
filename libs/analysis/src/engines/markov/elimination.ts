import type { Chain } from './chain';

const MOST_CELLS = 30e6;
const MOST_OPERATIONS = 6e9;

/** As many sweeps over all moves as one elimination takes. Infinity if its band is too wide. */
export function eliminationInSweeps({ states, band, targets }: Chain): number {
  const cells = states.size * (band.below + band.above + 1);
  const operations = states.size * band.below * band.above;
  if (cells > MOST_CELLS || operations > MOST_OPERATIONS) return Infinity;
  // The band is half empty, and its memory is read in order.
  return operations / 4 / (targets.length + 1);
}

/**
 * The factors of a chain with one choice in each state, which ends at a tiny rate, the leak. That
 * gives any chain an answer, also one with dead ends. As in the method of Grassmann, Taksar and
 * Heyman nothing is subtracted, so a tiny leak costs no precision.
 */
export class Elimination {
  private readonly cells: Float64Array;
  private readonly pivots: Float64Array;

  constructor(
    private readonly chain: Chain,
    picks: Int32Array,
    leak: number,
  ) {
    const { states, band, firstMoves, targets, rates } = chain;
    const cells = (this.cells = new Float64Array(states.size * (band.below + band.above + 1)));
    this.pivots = new Float64Array(states.size);
    for (let from = 0; from < states.size; from++)
      for (let move = firstMoves[picks[from]!]!; move < firstMoves[picks[from]! + 1]!; move++)
        cells[this.row(from) + targets[move]!]! += rates[move]!;

    const leaks = new Float64Array(states.size).fill(leak);
    for (let state = 0; state < states.size; state++) {
      const own = this.row(state);
      let last = this.lastAbove(state);
      while (last > state && cells[own + last] === 0) last--;
      let pivot = leaks[state]!;
      for (let to = state + 1; to <= last; to++) pivot += cells[own + to]!;
      this.pivots[state] = pivot;
      for (let from = state + 1; from <= this.lastBelow(state); from++) {
        const other = this.row(from);
        const factor = (cells[other + state]! /= pivot);
        if (factor === 0) continue;
        leaks[from]! += factor * leaks[state]!;
        for (let to = state + 1; to <= last; to++) cells[other + to]! += factor * cells[own + to]!;
      }
    }
  }

  /** The time spent in each state before the end, from the start. */
  stays(): Float64Array {
    const { cells, pivots } = this;
    const stays = new Float64Array(pivots.length).fill(1, 0, 1);
    for (let state = 0; state < stays.length; state++) {
      const stay = (stays[state]! /= pivots[state]!);
      for (let to = state + 1; to <= this.lastAbove(state); to++)
        stays[to]! += stay * cells[this.row(state) + to]!;
    }
    for (let state = stays.length - 1; state >= 0; state--)
      for (let from = state + 1; from <= this.lastBelow(state); from++)
        stays[state]! += stays[from]! * cells[this.row(from) + state]!;
    return stays;
  }

  /** The reward that is earned before the end, from each state. */
  totals(rewards: Float64Array): Float64Array {
    const { cells, pivots } = this;
    const totals = rewards.slice();
    for (let state = 0; state < totals.length; state++)
      for (let from = state + 1; from <= this.lastBelow(state); from++)
        totals[from]! += cells[this.row(from) + state]! * totals[state]!;
    for (let state = totals.length - 1; state >= 0; state--) {
      for (let to = state + 1; to <= this.lastAbove(state); to++)
        totals[state]! += cells[this.row(state) + to]! * totals[to]!;
      totals[state]! /= pivots[state]!;
    }
    return totals;
  }

  /** Where a row's column 0 would lie. */
  private row(state: number): number {
    const { below, above } = this.chain.band;
    return state * (below + above) + below;
  }

  private lastAbove(state: number): number {
    return Math.min(this.pivots.length - 1, state + this.chain.band.above);
  }

  private lastBelow(state: number): number {
    return Math.min(this.pivots.length - 1, state + this.chain.band.below);
  }
}
