import type { Flow } from './batch-problem';

/** Its hours, wherever they are not a booking's, are hours at `rate`. An outside one has a rate of 1. */
export interface Operation {
  id: string;
  skill: number;
  /** While it runs. Below 1, the share of one person's attention. */
  people: number;
  /** The same for sums of hours: nobody tends two and a half machines. */
  hands: number;
  machines: number[];
  rate: number;
  /** By machine, where it differs: the time that one of its hours takes there. */
  slowness: Map<number, number>;
  costPerHour: number;
  /** The share of its outputs that is good. */
  yields: number[];
  inputs: Flow[];
  outputs: Flow[];
  isWhole: boolean;
  /** The units that move on together. 0: a steady flow. */
  lot: number;
  minUnits: number;
  /** From the end of the work until its outputs can be used. */
  waitMs: number;
  family: string;
  setupHours: number;
  setupCost: number;
  /** `from` is when the supplier can take work. */
  outside?: { supplier?: string; days: number; from: number };
  /** By period. Empty where all of its output can always be used at once. */
  releases: Release[];
  /** What set-ups and minimum runs add to an hour, where they are not planned one by one. */
  overhead: { hours: number; cost: number };
}

/** When a period's output of an operation can be used. */
export interface Release {
  /** What a machine or a crew makes in this many hours is in time for the period itself. */
  promptHours: number;
  /** The rest comes in this stage. */
  stage: number;
}
