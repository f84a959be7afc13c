import { sumOf } from '@shiftloop/plant';

/** Whole numbers, as many in every state of a process. */
export type State = readonly number[];

/** Averages of levels, and counts for a unit of time, by name. */
export type Figures = Record<string, number>;

/** Something under way, such as a repair. The first to end changes the state. */
export interface Activity {
  /** From 0. An activity that is listed again after another has ended goes on where it was. */
  id: number;
  rate: number;
  next: State;
  /** The figure that counts its ends. */
  counts?: string;
  /** Its time's standard deviation over the mean. Exact methods need the default, 1: an exponential time. */
  variation?: number;
}

/** How long an activity has been under way, in its mean times. */
export type Ages = (activity: number) => number;

/** One description of a system, which the Markov engine solves and the simulator runs. */
export interface Process {
  start: State;
  /** What a decision can make of a state, at once and at no cost. Without it there is no decision. */
  options?(state: State): State[];
  /** In a state that has been decided on. */
  activities(state: State): Activity[];
  levels(state: State): Figures;
  /** What a unit of each figure earns. A cost is negative. */
  worth: Figures;
  /** Parts of a decided state, whose values a learner adds up. By default it sees the whole. */
  views?(state: State, ages: Ages): State[];
}

/** Picks one of a state's options. */
export type Policy = (state: State, ages: Ages) => State;

export const asItIs: Policy = (state) => state;

export function rewardOf({ worth }: Process, figures: Figures): number {
  let reward = 0;
  for (const name in figures) reward += (worth[name] ?? 0) * figures[name]!;
  return reward;
}

export function rewardAtEnd({ worth }: Process, { counts }: Activity): number {
  return counts === undefined ? 0 : (worth[counts] ?? 0);
}

/** For a unit of time in a decided state. */
export function rewardRate(process: Process, state: State, activities: Activity[]): number {
  const earned = (activity: Activity): number => activity.rate * rewardAtEnd(process, activity);
  return rewardOf(process, process.levels(state)) + sumOf(activities, earned);
}

export function hashOf(state: State, salt = 0): number {
  let hash = Math.imul(salt + 1, 0x85ebca6b);
  for (const value of state) {
    hash = Math.imul(hash ^ value, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}
