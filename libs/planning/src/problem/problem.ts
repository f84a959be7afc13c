import type { Action, Interval, Period, PinConflict, Policy } from '@shiftloop/plant';
import type { BatchSlot, Cycle, Flow, GivenBatch, Task, TerminalCondition } from './batch-problem';
import type { Hedges } from './hedges/hedge';
import type { Job, JobSlot } from './job';
import type { Terms } from './terms';

export type { Flow };

/**
 * One planning question as plain data, which can cross to the solver's thread. Its parts refer to
 * each other by index, so no id reaches the solver. Lists of numbers have one entry for each period.
 */
export interface Problem {
  policy: Policy;
  terms: Terms;
  /** 0 unless the terms price skill gaps. */
  gapPrice: number;
  optimalityGap: number;
  /** The running period, whole, with what has been issued for it. */
  current: { period: Period; actions: Action[]; begun: string[] };
  /** The first period is cut to what remains of it. */
  periods: Period[];
  /** For each period and the one after the last: how many shifts end before it. */
  shifts: number[];
  /** The first period is planned in slots of this length. 0: exact hours. */
  slotMs: number;
  capacityHours: number[];
  skills: Skill[];
  workers: Worker[];
  machines: Machine[];
  materials: Material[];
  /** Only those that serve demand, each after the ones that supply it. */
  operations: Operation[];
  tasks: Task[];
  slots: BatchSlot[];
  given: GivenBatch[];
  jobs: Job[];
  jobSlots: JobSlot[];
  /** The price of an hour, and the week of each period. */
  overtime?: { cost: number; weeks: number[] };
  /** Only `resilient` has any. */
  hedges: Hedges;
  terminal: TerminalCondition;
  cycle?: Cycle;
  /** What the plan has to say, whatever is decided. */
  notes: string[];
  /** The first period's pinned bookings, then what the previous revision issued and is still possible. */
  standing: Booking[];
  pinned: Pinned[];
  bans: Ban[];
  conflicts: PinConflict[];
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
  /** The share of a level that is left after a shift. */
  retention: number;
  signOff: boolean;
  trainingCost: number;
  trainingHours: number[];
  /** Where skill gaps are priced: the most hours that a period between horizon and window's end asks for. */
  hoursAfterHorizon: number;
  /** Certificates that expire by this time are put forward for renewal. */
  renewalsDueBy: number;
}

export interface Machine {
  id: string;
  windows: Interval[][];
  hours: number[];
}

export interface Worker extends Machine {
  /** By skill. */
  abilities: Ability[];
  limits: WorkLimits[];
  /** Whether the worker can attend a batch for all of the first period. */
  staysThroughout: boolean;
  /** The machine of the batch that the worker attended last, in this period or the one before. */
  operates?: string;
}

/** What is left of a worker's limits in one period. */
export interface WorkLimits {
  /** Hours for the shift, with overtime and without. */
  allowance: number;
  regular: number;
  overtimeInWeek: number;
}

export interface Ability {
  level: number;
  /** Without further learning: the level in the shift's later steps, and in the next shift. */
  nextStepLevel: number;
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
  /** What running batches give at the period's end. */
  batchOutputs: number[];
  maxStock: number;
  price: number;
  maxSale: number;
  /** In the first period, less what an earlier revision has bought. */
  maxPurchase: number[];
  disposalCost: number;
  maxDisposal: number;
  endValue: number;
}

export interface Operation {
  id: string;
  skill: number;
  machines: number[];
  rate: number;
  costPerHour: number;
  /** The share of its outputs that is good. */
  yields: number[];
  inputs: Flow[];
  outputs: Flow[];
}

/** A worker on one task for one stretch of the first period. Without an operation it is training. */
export interface Booking extends Interval {
  worker: number;
  skill: number;
  operation?: number;
  machine?: number;
  pin?: string;
}

export interface Pinned extends Booking {
  pin: string;
  period: number;
}

/** A task that a worker must not have in a period. */
export type Ban = Omit<Pinned, 'from' | 'to' | 'machine'>;

/** An action before it has an id. */
export type Draft = Action extends infer One
  ? One extends Action
    ? Omit<One, 'id'>
    : never
  : never;
