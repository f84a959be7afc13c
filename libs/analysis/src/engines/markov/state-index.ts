import { hashOf, type State } from '../process';

/** Numbers states as they are met. It keeps them in typed arrays, since there may be millions. */
export class StateIndex {
  size = 0;
  private values: Int32Array;
  /** A hash table of each state's number plus 1. */
  private slots = new Int32Array(64);

  constructor(private readonly width: number) {
    this.values = new Int32Array(32 * width);
  }

  numberOf(state: State): number {
    const slot = this.slotOf(state);
    if (this.slots[slot]! > 0) return this.slots[slot]! - 1;
    this.values.set(state, this.size * this.width);
    this.slots[slot] = ++this.size;
    if (2 * this.size === this.slots.length) this.grow();
    return this.size - 1;
  }

  stateAt(number: number): State {
    const state: number[] = [];
    for (let place = number * this.width; state.length < this.width; place++)
      state.push(this.values[place]!);
    return state;
  }

  private slotOf(state: State): number {
    const mask = this.slots.length - 1;
    let slot = hashOf(state) & mask;
    while (this.slots[slot]! > 0 && !this.holds(this.slots[slot]! - 1, state))
      slot = (slot + 1) & mask;
    return slot;
  }

  private holds(number: number, state: State): boolean {
    for (let place = 0; place < this.width; place++)
      if (this.values[number * this.width + place] !== state[place]) return false;
    return true;
  }

  private grow(): void {
    const values = new Int32Array(2 * this.values.length);
    values.set(this.values);
    this.values = values;
    this.slots = new Int32Array(2 * this.slots.length);
    for (let number = 0; number < this.size; number++)
      this.slots[this.slotOf(this.stateAt(number))] = number + 1;
  }
}
