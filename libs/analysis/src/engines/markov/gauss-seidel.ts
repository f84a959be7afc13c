import type { Chain } from './chain';

/** Below 1, since plain sweeps can swing for ever in a chain that goes round in a circle. */
export const RELAXATION = 0.95;

/** Sweeps of the balance equations of a chain with one choice in each state. */
export class GaussSeidel {
  /** In proportion to the time in each state. */
  readonly shares: Float64Array;
  private readonly firstArrivals: Int32Array;
  private readonly sources: Int32Array;
  /** An arrival's rate, over that of leaving the state where it arrives. */
  private readonly weights: Float64Array;

  constructor({ states: { size }, firstMoves, targets, rates }: Chain, leak: number) {
    this.shares = new Float64Array(size).fill(1 / size);
    this.firstArrivals = new Int32Array(size + 1);
    this.sources = new Int32Array(targets.length);
    this.weights = new Float64Array(targets.length);
    const leaving = new Float64Array(size).fill(leak);
    for (let from = 0; from < size; from++)
      for (let move = firstMoves[from]!; move < firstMoves[from + 1]!; move++) {
        leaving[from]! += rates[move]!;
        this.firstArrivals[targets[move]! + 1]!++;
      }
    for (let to = 0; to < size; to++) this.firstArrivals[to + 1]! += this.firstArrivals[to]!;
    const places = this.firstArrivals.slice();
    for (let from = 0; from < size; from++)
      for (let move = firstMoves[from]!; move < firstMoves[from + 1]!; move++) {
        const place = places[targets[move]!]!++;
        this.sources[place] = from;
        this.weights[place] = (RELAXATION * rates[move]!) / leaving[targets[move]!]!;
      }
  }

  /** Gives the total change, as a share. */
  sweep(): number {
    const { shares, firstArrivals, sources, weights } = this;
    let [change, total, arrival] = [0, 0, 0];
    for (let state = 0; state < shares.length; state++) {
      let share = (1 - RELAXATION) * shares[state]!;
      for (const end = firstArrivals[state + 1]!; arrival < end; arrival++)
        share += weights[arrival]! * shares[sources[arrival]!]!;
      change += Math.abs(share - shares[state]!);
      total += shares[state] = share;
    }
    return change / total;
  }
}
