import type {
  Action,
  Changeover,
  Interval,
  Period,
  PinConflict,
  Policy,
  SetUp,
  WorkPattern,
} from '@shiftloop/plant';
import type { BatchSlot, Cycle, Flow, GivenBatch, Task, TerminalCondition } from './batch-problem';
import type { Claim, Deadline, Later, Order, Step, Tail } from './book/book';
import type { Hedges } from './hedges/hedge';
import type { Job, JobSlot } from './job';
import type { Operation, Release } from './rate-operation';
import type { Terms } from './terms';

export type { Flow, Operation, Release };

/**
 * One planning question as plain data, which can cross to the solver's thread. Its parts refer to
 * each other by index, so no id reaches the solver. Lists of numbers have one entry for each period.
 * The stages are the periods, and then the buckets of the tail.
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
  /** Without the breaks of the period's own shift. */
  openHours: number[];
  skills: Skill[];
  workers: Worker[];
  machines: Machine[];
  materials: Material[];
  /** Only those that serve demand, each after the ones that supply it. */
  operations: Operation[];
  openRuns: OpenRun[];
  tasks: Task[];
  /** Every operation and batch as steady work, each after those that supply it. */
  steps: Step[];
  /** All that are open, the most urgent first. */
  orders: Order[];
  deadlines: Deadline[];
  tail: Tail;
  later: Later;
  slots: BatchSlot[];
  given: GivenBatch[];
  jobs: Job[];
  jobSlots: JobSlot[];
  /** The price of an hour. */
  overtime?: { cost: number };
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

/** A worker or a machine. */
export interface Resource {
  id: string;
  windows: Interval[][];
  hours: number[];
  /** Absences, or breakdowns and planned downtime, within the horizon and beyond. */
  outages: Interval[];
}

export interface Machine extends Resource {
  /** It is down, and only a guess says when it will be back. */
  mayRecover: boolean;
  setUp?: MachineSetUp;
  changeovers?: Changeover[];
}

export type MachineSetUp = Pick<SetUp, 'family' | 'hoursLeft'>;

/** A run with an unfinished piece, or short of its minimum, after `done` units. */
export interface OpenRun {
  operation: number;
  machine?: number;
  done: number;
}

export interface Worker extends Resource {
  pattern: WorkPattern;
  /** The skills that it can be counted on for after the horizon. */
  tenures: Tenure[];
  /** By skill. */
  abilities: Ability[];
  limits: WorkLimits[];
  /** The hours of the last weeks, by which work is shared out. */
  recent: { hours: number; overtime: number };
  /** Whether the worker can attend a batch for all of the first period. */
  staysThroughout: boolean;
  /** When, if so: the first period less breaks, and not cut to slots. */
  attends: Interval[];
  /** The machine of the batch that the worker attended last, in this period or the one before. */
  operates?: string;
}

/** What is left of a worker's limits in one period. */
export interface WorkLimits {
  /** Hours for the shift, with overtime and without. */
  allowance: number;
  regular: number;
  overtimeInWeek: number;
  /** Of all hours in the period's day and week. */
  inDay: number;
  inWeek: number;
}

export interface Tenure extends Interval {
  skill: number;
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
  /** All of the stock has been there since this time. */
  stockSince: number;
  backlog: number;
  holdingCost: number;
  backlogCost: number;
  demand: number[];
  /** Its backlog and demand by urgency, under the rules of the order book. */
  claims?: Claim[];
  /** Deliveries that can be used in each stage. */
  arrivals: number[];
  /** Those of them that are announced for a time, and do not hang on a supplier's recovery. */
  deliveries: Delivery[];
  /** Output that is waiting out its `waitHours`. */
  maturing: Move[];
  /** By stage, what comes of that and of unfinished pieces. It is not there at the stage's start. */
  inProcess: number[];
  /** What running batches give at the period's end. */
  batchOutputs: number[];
  maxStock: number;
  price: number;
  maxSale: number;
  /** By the stage in which they are placed. */
  purchases: Purchase[];
  /** In any period. */
  purchaseLimit: number;
  /** 1 for whole pieces that have none of their own. */
  purchaseMultiple?: number;
  leadDays: number;
  /** Its supplier, if that is out, and until when. */
  outage?: { supplier: string; until: number };
  disposalCost: number;
  maxDisposal: number;
  endValue: number;
}

/** A change of stock, spread evenly over its time. Without length, it happens at once. */
export interface Move extends Interval {
  quantity: number;
}

export interface Delivery {
  time: number;
  quantity: number;
  /** The first stage in which it can be used: from `time` on, if that lies within it. */
  stage: number;
}

export interface Purchase {
  /** In the first period, less what an earlier revision has bought. */
  limit: number;
  arrives: number;
  /** The stage from whose start it can be used. */
  stage: number;
}

/** One stretch of time on one task. Without an operation it is training. */
export interface Booking extends Interval {
  /** Undefined for a run that needs nobody, and for a send. */
  worker?: number;
  /** The rest of a team. */
  helpers?: number[];
  skill: number;
  operation?: number;
  machine?: number;
  isSetUp?: boolean;
  /** The share of the operation's rate, if the work does not fill its slots. */
  pace?: number;
  /** The units done of the open run that it goes on with. */
  resumes?: number;
  /** The units that go outside. They leave at `from`, and are back at `to`. */
  sent?: number;
  pin?: string;
}

/** A worker on an operation, or in training. */
export type Assignment = Pick<Booking, 'skill' | 'operation'> & { worker: number };

export interface Pinned extends Booking {
  worker: number;
  pin: string;
  period: number;
}

/** What a worker must not do in a period. */
export type Ban = Assignment & Pick<Pinned, 'pin' | 'period'>;

/** An action before it has an id. */
export type Draft = Action extends infer One
  ? One extends Action
    ? Omit<One, 'id'>
    : never
  : never;
