import { Random } from '@shiftloop/plant';
import { bestOf, range } from '../numbers';
import {
  type Ages,
  hashOf,
  type Policy,
  type Process,
  rewardAtEnd,
  rewardOf,
  type State,
} from '../process';
import type { Tools } from '../tools';
import { Run } from './run';
import { type Length, simulate } from './simulate';

const CELLS = 2 ** 18;
const STAGES = 6;
const EVENTS_IN_STAGE = 100_000;
/** The chance of leaving the best option at an event, in the first stage and as a share in each next. */
const EXPLORATION = { first: 0.2, kept: 0.4 };
const LONGEST_SPELL = 100;
/** The share of a surprise that a cell takes up, and the visits after which that has halved. */
const STEP = { first: 0.3, halvedAfter: 1000 };
/** Earlier decisions take a share of the next one's. */
const TRACE = { kept: 0.5, length: 6 };
/** The events that the estimate of the long-run reward looks back on, at first. */
const MEMORY = 5000;

/**
 * Q-learning of the long-run reward, from simulated events alone. A decided state's value is the sum
 * of a cell for each of its views. Learning does not improve steadily, so the policy of each stage
 * is tried for `length`, and the best is kept.
 */
export function learn(process: Process, length: Length, { seed, progress }: Tools): Policy {
  const learner = new Learner(process, seed);
  const policies = range(STAGES).map((stage) => {
    progress('learning a policy', stage / STAGES);
    learner.practise(EVENTS_IN_STAGE, EXPLORATION.first * EXPLORATION.kept ** stage);
    const values = learner.values.slice();
    const policy: Policy = (state, ages) => {
      const options = process.options!(state);
      if (options.length === 1) return options[0]!;
      return bestOf(options, (option) => valueOf(cellsOf(process, option, ages), values));
    };
    const trial = { seed, stream: 'choosing', ...length };
    return { policy, reward: simulate(process, policy, trial).reward.mean };
  });
  return bestOf(policies, ({ reward }) => reward).policy;
}

class Learner {
  readonly values = new Float64Array(CELLS);
  private readonly visits = new Float64Array(CELLS);
  private readonly run: Run;
  private readonly random: Random;
  /** The long-run reward for a unit of time, as far as it is known. */
  private gain = 0;
  private events = 0;

  constructor(
    private readonly process: Process,
    seed: number,
  ) {
    this.run = new Run(process, seed, 'learning');
    this.random = new Random(seed, 'exploring');
  }

  practise(events: number, exploration: number): void {
    const { process, run, random, values, visits } = this;
    /** The cells of the last decisions, the latest first, back to the last that was a try. */
    let trail: number[][] = [];
    let earned = 0;
    let spell = { events: 0, place: 0 };
    for (let event = 0; event < events; event++) {
      const options = process.options!(run.state).map((state) => {
        const cells = cellsOf(process, state, run.ages);
        return { state, cells, value: valueOf(cells, values) };
      });
      const best = bestOf(options, ({ value }) => value);
      if (trail.length > 0) this.correct(trail, earned + best.value - valueOf(trail[0]!, values));

      // A try goes on for a while, since one step is too few to build a stock or to stay off.
      if (--spell.events <= 0 && random.chance(exploration))
        spell = {
          events: Math.floor(1 / random.between(1 / LONGEST_SPELL, 1)),
          place: random.between(0, 1),
        };
      const chosen = spell.events > 0 ? options[Math.floor(spell.place * options.length)]! : best;
      if (chosen !== best) trail = [];
      if (trail.unshift(chosen.cells) > TRACE.length) trail.pop();
      for (const cell of chosen.cells) visits[cell]!++;
      const before = run.time;
      const ended = run.step(chosen.state);
      const rate = rewardOf(process, process.levels(chosen.state)) - this.gain;
      earned = rate * (run.time - before) + (ended ? rewardAtEnd(process, ended) : 0);
    }
  }

  private correct(trail: number[][], surprise: number): void {
    const { values, visits, run } = this;
    const events = ++this.events;
    const timeLookedBack = run.time * Math.min(1, MEMORY / events + 0.02);
    if (timeLookedBack > 0) this.gain += surprise / timeLookedBack;
    let weight = (STEP.first * surprise) / trail[0]!.length;
    for (const cells of trail) {
      for (const cell of cells) values[cell]! += weight / (1 + visits[cell]! / STEP.halvedAfter);
      weight *= TRACE.kept;
    }
  }
}

function cellsOf(process: Process, state: State, ages: Ages): number[] {
  const views = process.views?.(state, ages) ?? [state];
  return views.map((view, index) => hashOf(view, index) & (CELLS - 1));
}

function valueOf(cells: number[], values: Float64Array): number {
  let value = 0;
  for (const cell of cells) value += values[cell]!;
  return value;
}
