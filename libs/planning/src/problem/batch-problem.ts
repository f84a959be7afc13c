export interface Flow {
  material: number;
  /** For an hour of a run, or for a unit of a batch's size. */
  perHour: number;
}

/** An operation that runs in batches. Its flows are for one unit of a batch's size. */
export interface Task {
  id: string;
  skill: number;
  operators: number;
  unitCost: number;
  holdable: boolean;
  isWhole: boolean;
  unattended: boolean;
  inputs: Flow[];
  outputs: Flow[];
}

export interface BatchPlace {
  task: number;
  machine: number;
  /** The last period that it takes, which may lie beyond the horizon. */
  last: number;
}

/** A batch that could start, or a hold that could last for one period. */
export interface BatchSlot extends BatchPlace {
  period: number;
  to: number;
  min: number;
  max: number;
  startCost: number;
  hold: boolean;
  inputs: Flow[];
  /** Each arrives at the end of its period. */
  outputs: (Flow & { period: number })[];
}

/** A batch that is in its machine, or that left it just before the first period. */
export interface GivenBatch extends BatchPlace {
  size: number;
  needsOperators: boolean;
}

/** Where the reference has a material at the end of the horizon. */
export interface MaterialTarget {
  material: number;
  stock: number;
  backlog: number;
  headroom: number;
  margin: number;
  /** It is ordered or sold. Other materials may end above their target at no cost. */
  isProduct: boolean;
}

export interface ReferenceTarget {
  kind: 'reference' | 'reference-linear';
  /** The slots that run across the horizon's end. Undefined once the region is relaxed. */
  batches?: { slot: number; size: number }[];
  materials: MaterialTarget[];
  cyclePeriods: number;
}

export type TerminalCondition = { kind: 'none' | 'end-value' } | ReferenceTarget;

/** Makes a problem periodic: its last period leads back into its first. */
export interface Cycle {
  /** By material. Undefined for one that is neither made nor bought, and is taken to be at hand. */
  margins: (number | undefined)[];
  /** The user's own batches, with no others allowed. */
  batches?: { slot: number; size?: number }[];
}
