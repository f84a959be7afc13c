import type { Allocation } from '../course/allocation';

/** The hours that the first period's timetable should hold. */
export interface Quota {
  allocation: Allocation;
  /** How many of those hours continue each standing booking. */
  kept: Map<number, number>;
}
