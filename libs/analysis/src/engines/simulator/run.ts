import { Random } from '@shiftloop/plant';
import type { Activity, Ages, Process, State } from '../process';
import { timeWith } from './times';

interface Clock {
  random: Random;
  /** In mean times. */
  left: number;
  age: number;
  /** The last step that it was under way in, and did not end. */
  step: number;
}

/**
 * One course of a process, event by event. Each activity has a random stream of its own, so runs
 * of one seed meet the same times under any policy.
 */
export class Run {
  state: State;
  time = 0;
  private steps = 0;
  private readonly clocks: Clock[] = [];

  constructor(
    private readonly process: Process,
    private readonly seed: number,
    private readonly stream: string,
  ) {
    this.state = process.start;
  }

  readonly ages: Ages = (activity) => {
    const clock = this.clocks[activity];
    return clock?.step === this.steps ? clock.age : 0;
  };

  /** Stays in a decided state until an activity ends, and gives that. If none ever does, no time passes. */
  step(decided: State): Activity | undefined {
    const activities = this.process.activities(decided);
    let [first, soonest]: [Activity | undefined, number] = [undefined, Infinity];
    for (const activity of activities) {
      const wait = this.clockOf(activity).left / activity.rate;
      if (wait >= soonest) continue;
      first = activity;
      soonest = wait;
    }
    if (!first) return undefined;
    this.steps++;
    for (const { id, rate } of activities) {
      const clock = this.clocks[id]!;
      clock.left = Math.max(0, clock.left - rate * soonest);
      clock.age += rate * soonest;
      clock.step = id === first.id ? -1 : this.steps;
    }
    this.time += soonest;
    this.state = first.next;
    return first;
  }

  private clockOf({ id, variation = 1 }: Activity): Clock {
    const clock = (this.clocks[id] ??= {
      random: new Random(this.seed, `${this.stream} ${id}`),
      left: 0,
      age: 0,
      step: -1,
    });
    if (clock.step !== this.steps) {
      clock.left = timeWith(variation, clock.random);
      clock.age = 0;
    }
    return clock;
  }
}
