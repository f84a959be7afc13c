import { groupBy } from '@shiftloop/plant';
import { bestOf, combinations, range } from '../../engines/numbers';
import type { Activity, Policy, Process, State } from '../../engines/process';

export interface Step {
  tool: string;
  hours: number;
}

const IDLE = -1;

/** A fixed number of lots on one route: when one is finished, another starts. */
export class Fab {
  /** For each tool, its steps. */
  readonly tools: number[][];
  private readonly toolOf: number[];

  constructor(
    readonly route: Step[],
    readonly lots: number,
  ) {
    this.tools = [...groupBy(range(route.length), (step) => route[step]!.tool).values()];
    this.toolOf = route.map((_, step) => this.tools.findIndex((steps) => steps.includes(step)));
  }

  /** A state holds the lots at each step, and then the step that each tool works on. */
  get process(): Process {
    const { route, tools, toolOf } = this;
    return {
      start: [this.lots, ...route.slice(1).map(() => 0), ...tools.map(() => IDLE)],
      options: (state) => {
        const starts = this.startable(state);
        return combinations(starts).map((steps) => this.started(state, steps));
      },
      activities: (state) =>
        this.stepsUnderWay(state).map((step) => {
          const next = state.slice();
          next[step]!--;
          next[(step + 1) % route.length]!++;
          next[route.length + toolOf[step]!] = IDLE;
          return this.activityOf(step, next);
        }),
      levels: () => ({}),
      worth: { lots: 1 },
      views: (state) =>
        route.length <= 6 ? [state, ...this.localViews(state)] : this.localViews(state),
    };
  }

  /** First in, first out. A state holds each lot's step, by tool and then in order of arrival. */
  get inOrderOfArrival(): Process {
    const { route, toolOf } = this;
    return {
      start: range(this.lots).fill(0),
      activities: (state) =>
        state.flatMap((step, place) => {
          if (place > 0 && toolOf[state[place - 1]!] === toolOf[step]) return [];
          const [next, onward] = [state.toSpliced(place, 1), (step + 1) % route.length];
          next.splice(
            next.findLastIndex((other) => toolOf[other]! <= toolOf[onward]!) + 1,
            0,
            onward,
          );
          return this.activityOf(step, next);
        }),
      levels: () => ({}),
      worth: { lots: 1 },
    };
  }

  /** Each free tool starts the waiting step that is most urgent. */
  byUrgency(urgencyOf: (step: number, state: State) => number): Policy {
    return (state) =>
      this.started(
        state,
        this.startable(state).map((steps) => bestOf(steps, (step) => urgencyOf(step, state))),
      );
  }

  stepsUnderWay(state: State): number[] {
    return state.slice(this.route.length).filter((step) => step !== IDLE);
  }

  /** For each free tool with lots waiting, their steps. */
  private startable(state: State): number[][] {
    return this.tools
      .filter((_, tool) => state[this.route.length + tool] === IDLE)
      .map((steps) => steps.filter((step) => state[step]! > 0))
      .filter((steps) => steps.length > 0);
  }

  private started(state: State, steps: number[]): State {
    return steps.reduce(
      (next, step) => next.with(this.route.length + this.toolOf[step]!, step),
      state,
    );
  }

  /** For each step: its lots, those at the next, and whether it is under way. */
  private localViews(state: State): State[] {
    const { length } = this.route;
    return this.toolOf.map((tool, step) => [
      state[step]!,
      state[(step + 1) % length]!,
      Number(state[length + tool] === step),
    ]);
  }

  private activityOf(step: number, next: State): Activity {
    const counts = step === this.route.length - 1 ? 'lots' : undefined;
    return { id: step, rate: 1 / this.route[step]!.hours, next, counts };
  }
}
