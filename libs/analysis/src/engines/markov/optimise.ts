import { Refusal } from '../../refusal';
import type { Policy, Process, State } from '../process';
import type { Progress } from '../tools';
import { type Chain, explore } from './chain';
import { Elimination, eliminationInSweeps } from './elimination';

const MOST_STATES = 100_000;
const MOST_MOVES_SWEPT = 4e9;
const TOLERANCE = 1e-9;
/** Of the fastest rate. Any less, and the values' rounding would hide their differences. */
const LEAK = 1e-10;
const USUAL_ROUNDS = 8;
const MOST_ROUNDS = 300;

/**
 * The policy with the greatest long-run reward, for exponential times. It uses relative value
 * iteration until that has taken as long as policy iteration would, which stiff models need.
 */
export function optimise(process: Process, progress?: Progress): Policy {
  const optionsOf = (state: State): State[] => process.options?.(state) ?? [state];
  const chain = explore(process, optionsOf, MOST_STATES);
  const picks = chain.firstChoices.slice(0, -1);
  const affordable = USUAL_ROUNDS * eliminationInSweeps(chain);
  const mostSweeps = Math.min(affordable, MOST_MOVES_SWEPT / chain.targets.length);
  const isSettled =
    iterateValues(chain, picks, mostSweeps, progress) ||
    (affordable < Infinity && iteratePolicies(chain, picks, progress));
  if (!isSettled)
    throw new Refusal('oversized', `its ${chain.states.size} states do not settle in time`);
  return (state) => {
    const number = chain.states.numberOf(state);
    return optionsOf(state)[picks[number]! - chain.firstChoices[number]!]!;
  };
}

function iterateValues(
  chain: Chain,
  picks: Int32Array,
  mostSweeps: number,
  progress?: Progress,
): boolean {
  const [values, gains] = [new Float64Array(picks.length), new Float64Array(picks.length)];
  // A step that is a little short leaves each state a chance to stay, so that none is periodic.
  const step = 0.95 / chain.fastest;
  for (let sweep = 0; sweep < mostSweeps; sweep++) {
    improve(chain, values, picks, gains);
    let [least, most] = [Infinity, -Infinity];
    for (let state = 0; state < picks.length; state++) {
      const gain = gains[state]!;
      values[state]! += step * (gain - gains[0]!);
      if (gain < least) least = gain;
      if (gain > most) most = gain;
    }
    // The best long-run reward lies between the two, and so does that of the picks.
    const doubt = (most - least) / (Math.abs(most) + Math.abs(least) || 1);
    if (doubt <= TOLERANCE) return true;
    progress?.('finding the best policy', Math.log(doubt) / Math.log(TOLERANCE));
  }
  return false;
}

function iteratePolicies(chain: Chain, picks: Int32Array, progress?: Progress): boolean {
  const leak = LEAK * chain.fastest;
  const gains = new Float64Array(picks.length);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    progress?.('finding the best policy');
    const factors = new Elimination(chain, picks, leak);
    const rewards = Float64Array.from(picks, (pick) => chain.rewards[pick]!);
    const average = leak * factors.totals(rewards)[0]!;
    const values = factors.totals(rewards.map((reward) => reward - average));
    if (improve(chain, values, picks, gains) === 0) return true;
  }
  return false;
}

/** Picks in each state the choice that gains most for a unit of time, and counts the changes. */
function improve(
  { firstChoices, firstMoves, targets, rates, rewards, fastest }: Chain,
  values: Float64Array,
  picks: Int32Array,
  gains: Float64Array,
): number {
  let changes = 0;
  for (let state = 0; state < picks.length; state++) {
    const own = values[state]!;
    let [best, most] = [0, -Infinity];
    for (let choice = firstChoices[state]!; choice < firstChoices[state + 1]!; choice++) {
      let gain = rewards[choice]!;
      for (let move = firstMoves[choice]!; move < firstMoves[choice + 1]!; move++)
        gain += rates[move]! * (values[targets[move]!]! - own);
      if (choice === picks[state]) gains[state] = gain;
      if (gain <= most) continue;
      best = choice;
      most = gain;
    }
    // Within rounding the pick stays, or equal choices would take turns for ever.
    if (most - gains[state]! <= 1e-13 * fastest * Math.abs(own) + 1e-11 * Math.abs(most)) continue;
    picks[state] = best;
    gains[state] = most;
    changes++;
  }
  return changes;
}
