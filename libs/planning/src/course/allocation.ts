import { HOUR } from '@shiftloop/plant';
import type { Booking, Operation, Problem } from '../problem/problem';
import { crewOf, isRun, progressionOf } from '../problem/runs';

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
  /** The stage in which its output can be used, if that is a later one. */
  arrives?: number;
}

/**
 * How one period's time is shared out. Work is by worker and skill and runs are by operation and
 * machine; the two balance in each skill, and are paired only in the timetable.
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

export function hoursOf({ from, to }: Booking): number {
  return (to - from) / HOUR;
}

/** A run's work in hours at its operation's own rate. */
export function hoursAtRate(operation: Operation, booking: Booking): number {
  const { units } = progressionOf(operation, booking);
  return (units.to - units.from) / operation.rate;
}

export function allocationOf({ operations }: Problem, bookings: Booking[]): Allocation {
  const allocation = noShares<Hours>();
  // Somebody who tends several machines at once works those hours once.
  const busyUntil = new Map<number, number>();
  for (const booking of bookings.toSorted((a, b) => a.from - b.from)) {
    const { skill, operation, machine, pin, from, to } = booking;
    for (const worker of crewOf(booking)) {
      const since = Math.max(from, busyUntil.get(worker) ?? 0);
      if (to <= since) continue;
      busyUntil.set(worker, to);
      allocation[operation === undefined ? 'training' : 'work'].push({
        worker,
        skill,
        pin,
        hours: (to - since) / HOUR,
      });
    }
    if (isRun(booking))
      allocation.runs.push({
        operation: booking.operation,
        machine,
        hours: hoursAtRate(operations[booking.operation]!, booking),
      });
  }
  return allocation;
}
