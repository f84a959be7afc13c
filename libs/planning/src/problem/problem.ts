import type { Action, Interval, Period, Policy } from '@shiftloop/plant';

/**
 * One planning question as plain data, which can cross to the solver's thread. Its parts refer to
 * each other by index, so no id reaches the solver. Lists of numbers have one entry for each period.
 */
export interface Problem {
  policy: Policy;
  gapPrice: number;
  optimalityGap: number;
  /** The first period is cut to what remains of it. */
  periods: Period[];
  /** The first period is planned in slots of this length. 0: exact hours. */
  slotMs: number;
  capacityHours: number[];
  skills: Skill[];
  workers: Worker[];
  machines: Machine[];
  materials: Material[];
  /** Only those that serve demand, each after the ones that supply it. */
  operations: Operation[];
  /** What the previous revision issued for the remaining time and is still possible. */
  standing: Booking[];
  /** Under the `static` policy, all the training there is. */
  scheduled: ScheduledTraining[];
}

export interface ScheduledTraining {
  worker: number;
  skill: number;
  period: number;
  hours: number;
}

export interface Skill {
  /** Undefined for the skill that everybody has, which operations without a skill need. */
  id?: string;
  threshold: number;
  gainPerHour: number;
  practiceGainPerHour: number;
  /** The share of a level that is left after a period. */
  retention: number;
  signOff: boolean;
  trainingCost: number;
  trainingHours: number[];
  /** The most hours that one period between the horizon and the end of the window asks for. */
  hoursAfterHorizon: number;
}

export interface Machine {
  id: string;
  windows: Interval[][];
  hours: number[];
}

export interface Worker extends Machine {
  /** By skill. */
  abilities: Ability[];
}

export interface Ability {
  level: number;
  /** The level in the second period without further training. */
  nextLevel: number;
  certified: boolean;
  /** From here on expiry or revocation bars the work, whatever the level. */
  until: number;
}

export interface Material {
  id: string;
  stock: number;
  backlog: number;
  holdingCost: number;
  backlogCost: number;
  demand: number[];
  /** Deliveries that are there when the period starts. */
  arrivals: number[];
}

export interface Flow {
  material: number;
  perHour: number;
}

export interface Operation {
  id: string;
  skill: number;
  machines: number[];
  rate: number;
  costPerHour: number;
  inputs: Flow[];
  outputs: Flow[];
}

/** A worker on one task for one stretch of the first period. Without an operation it is training. */
export interface Booking extends Interval {
  worker: number;
  skill: number;
  operation?: number;
  machine?: number;
}

/** An action before it has an id. */
export type Draft = Action extends infer One
  ? One extends Action
    ? Omit<One, 'id'>
    : never
  : never;
