import type { Allocation } from '../course/allocation';
import type { Rush } from '../course/schedule';

/** The hours that the first period's timetable should hold. */
export interface Quota {
  allocation: Allocation;
  /** How many of those hours continue each standing booking. */
  kept: Map<number, number>;
  /** By operation, the hours without which an order misses its date. */
  pressing?: Map<number, number>;
  /** The earliest first. */
  rushes?: Rush[];
  /** By operation: the pace of its last slot, if its inputs do not last for all of that. */
  remnants?: Map<number, number>;
}
