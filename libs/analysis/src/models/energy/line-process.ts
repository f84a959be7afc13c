import { Field, kinds } from '@shiftloop/plant';
import { combinations, range } from '../../engines/numbers';
import type { Activity, Policy, Process, State } from '../../engines/process';
import type { Point } from '../../engines/search/lattice';
import type { Reliability } from '../../inputs/reliability';

export class PowerFile {
  @Field(kinds.amount) working!: number;
  @Field(kinds.amount) idle!: number;
  @Field(kinds.amount) warmUp!: number;
  @Field(kinds.amount) off = 0;
  @Field(kinds.amount) down = 0;
}

export interface LineMachine extends Reliability {
  id: string;
  rate: number;
  warmUp: number;
  powerKw: PowerFile;
}

const MODES = ['idle', 'off', 'warmUp', 'down'] as const;
const MODE_WORDS = ['on', 'off', 'warming up', 'down'];
const [ON, OFF, WARM_UP, DOWN] = [0, 1, 2, 3];
/** On a longer line a decision switches one machine at most, or its options would be too many. */
const MOST_SWITCHED_TOGETHER = 4;
/** To the learner, a machine with more parts or places than this is far from a stop. */
const NEAR = 3;

/** A state holds each machine's mode, and then each buffer's parts with the one in process. */
export class EnergyLine {
  constructor(
    readonly machines: LineMachine[],
    readonly sizes: number[],
    private readonly partWorth: number,
  ) {}

  get process(): Process {
    const { machines, sizes } = this;
    const indices = range(machines.length);
    const switched = (mode: number): number[] =>
      mode === ON ? [OFF] : mode === OFF ? [WARM_UP] : [];
    const optionsIn = (state: State): State[] =>
      machines.length <= MOST_SWITCHED_TOGETHER
        ? combinations(
            state.map((one, index) => (index < machines.length ? [one, ...switched(one)] : [one])),
          )
        : [
            state,
            ...indices.flatMap((index) =>
              switched(state[index]!).map((mode) => state.with(index, mode)),
            ),
          ];
    // Decisions follow events, so a line in which nothing is under way would stand for ever.
    const goesOn = (state: State): boolean =>
      indices.some(
        (index) => state[index] === WARM_UP || state[index] === DOWN || this.works(state, index),
      );
    return {
      start: [...machines.map(() => ON), ...sizes.map(() => 0)],
      options: (state) => optionsIn(state).filter(goesOn),
      activities: (state) => {
        const activities: Activity[] = [];
        for (const index of indices) this.addActivities(activities, state, index);
        return activities;
      },
      levels: (state) => {
        let power = 0;
        for (const index of indices)
          power +=
            machines[index]!.powerKw[this.works(state, index) ? 'working' : MODES[state[index]!]!];
        return { power };
      },
      worth: { parts: this.partWorth, power: -1 },
      views: (state) => {
        const views = indices.map((index) => {
          const [parts, places] = this.leeway(state, index);
          return [state[index]!, Math.min(NEAR, parts), Math.min(NEAR, places)];
        });
        for (let index = 0; index < sizes.length; index++)
          views.push([state[index]!, state[index + 1]!, state[machines.length + index]!]);
        return views;
      },
    };
  }

  /** A machine goes off when it cannot work, and restarts once it has so many parts and places. At 0 it stays on. */
  restartingAt(thresholds: Point): Policy {
    return (state) =>
      state.map((mode, index) => {
        const threshold = thresholds[index];
        if (!threshold) return mode;
        const [parts, places] = this.leeway(state, index);
        if (mode === ON) return parts > 0 && places > 0 ? ON : OFF;
        const isEnough =
          parts >= Math.min(threshold, this.mostAwaited(index - 1)) &&
          places >= Math.min(threshold, this.mostAwaited(index));
        return mode === OFF && isEnough ? WARM_UP : mode;
      });
  }

  /** Half of a buffer, or the machines on its two sides could wait for each other for ever. */
  mostAwaited(buffer: number): number {
    return Math.ceil((this.sizes[buffer] ?? 0) / 2);
  }

  modesIn(state: State): string[] {
    return this.machines.map(({ id }, index) => `${id} ${MODE_WORDS[state[index]!]}`);
  }

  private addActivities(activities: Activity[], state: State, index: number): void {
    const { rate, failure, repair, warmUp } = this.machines[index]!;
    const [id, mode, after] = [4 * index, state[index], this.machines.length + index];
    if (mode === WARM_UP) activities.push({ id, rate: warmUp, next: state.with(index, ON) });
    if (mode === DOWN) activities.push({ id: id + 1, rate: repair, next: state.with(index, ON) });
    if (!this.works(state, index)) return;
    const [next, isLast] = [state.slice(), index === this.sizes.length];
    if (index > 0) next[after - 1]!--;
    if (!isLast) next[after]!++;
    activities.push(
      { id: id + 2, rate, next, counts: isLast ? 'parts' : undefined },
      { id: id + 3, rate: failure, next: state.with(index, DOWN) },
    );
  }

  private works(state: State, index: number): boolean {
    if (state[index] !== ON) return false;
    const [parts, places] = this.leeway(state, index);
    return parts > 0 && places > 0;
  }

  /** The parts before a machine, and the free places after it. */
  private leeway(state: State, index: number): [number, number] {
    const after = this.machines.length + index;
    return [
      index > 0 ? state[after - 1]! : Infinity,
      index < this.sizes.length ? this.sizes[index]! - state[after]! : Infinity,
    ];
  }
}
