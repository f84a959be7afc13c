import { Refusal } from '../../refusal';
import { type Process, rewardRate, type State } from '../process';
import { StateIndex } from './state-index';

/** Each state's choices and each choice's moves to other states, as compressed rows. */
export interface Chain {
  /** State 0 is the start. */
  states: StateIndex;
  firstChoices: Int32Array;
  firstMoves: Int32Array;
  targets: Int32Array;
  rates: Float64Array;
  /** By choice, for a unit of time. */
  rewards: Float64Array;
  /** The greatest total rate at which any choice leaves its state. */
  fastest: number;
  /** How far below and above a state its moves lead, at most. */
  band: { below: number; above: number };
}

/** Visits what can be reached, breadth first, which keeps the band narrow. */
export function explore(
  process: Process,
  choicesOf: (state: State) => State[],
  mostStates: number,
): Chain {
  const states = new StateIndex(process.start.length);
  const [firstChoices, firstMoves] = [[0], [0]];
  const [targets, rates, rewards]: [number[], number[], number[]] = [[], [], []];
  const band = { below: 0, above: 0 };
  let fastest = 0;
  states.numberOf(process.start);
  for (let from = 0; from < states.size; from++) {
    if (states.size > mostStates)
      throw new Refusal('oversized', `it has more than ${mostStates.toLocaleString('en')} states`);
    for (const choice of choicesOf(states.stateAt(from))) {
      const activities = process.activities(choice);
      let leaving = 0;
      for (const { rate, next } of activities) {
        const to = rate > 0 ? states.numberOf(next) : from;
        if (to === from) continue;
        targets.push(to);
        rates.push(rate);
        leaving += rate;
        band.below = Math.max(band.below, from - to);
        band.above = Math.max(band.above, to - from);
      }
      fastest = Math.max(fastest, leaving);
      rewards.push(rewardRate(process, choice, activities));
      firstMoves.push(targets.length);
    }
    firstChoices.push(rewards.length);
  }
  return {
    states,
    firstChoices: new Int32Array(firstChoices),
    firstMoves: new Int32Array(firstMoves),
    targets: new Int32Array(targets),
    rates: new Float64Array(rates),
    rewards: new Float64Array(rewards),
    fastest: fastest || 1,
    band,
  };
}
