import { HOUR } from '@shiftloop/plant';
import type { Booking } from '../problem/problem';

/** Hours by which a timetable may differ from the solver's and still be the same plan. */
export const SAME_HOURS = 1e-4;

export interface WorkerShare {
  worker: number;
  skill: number;
  pin?: string;
}

export interface RunShare {
  operation: number;
  machine?: number;
}

/**
 * How one period's time is shared out. Work is by worker and skill and runs are by operation and
 * machine; the two add up to the same hours in each skill, and are paired only in the timetable.
 */
export interface Shares<Amount> {
  work: (WorkerShare & Amount)[];
  runs: (RunShare & Amount)[];
  training: (WorkerShare & Amount)[];
}

export interface Hours {
  hours: number;
}

export type Allocation = Shares<Hours>;

/** An allocation for each period of the horizon. */
export type Course = Allocation[];

export function noShares<Amount>(): Shares<Amount> {
  return { work: [], runs: [], training: [] };
}

export function addShare<Amount>(
  shares: Shares<Amount>,
  booking: WorkerShare & Partial<RunShare>,
  amount: Amount,
): void {
  const { worker, skill, operation, machine, pin } = booking;
  if (operation === undefined) {
    shares.training.push({ worker, skill, pin, ...amount });
  } else {
    shares.work.push({ worker, skill, pin, ...amount });
    shares.runs.push({ operation, machine, ...amount });
  }
}

export function hoursOf({ from, to }: Booking): number {
  return (to - from) / HOUR;
}

export function allocationOf(bookings: Booking[]): Allocation {
  const allocation = noShares<Hours>();
  for (const booking of bookings) {
    addShare(allocation, booking, { hours: hoursOf(booking) });
    if (booking.pace !== undefined) allocation.runs.at(-1)!.hours *= booking.pace;
  }
  return allocation;
}
