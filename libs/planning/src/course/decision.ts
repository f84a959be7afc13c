import type { Booking, MachineSetUp, OpenRun, Problem } from '../problem/problem';
import type { Course } from './allocation';
import type { Schedule } from './schedule';

/** What one period leaves for the next to go on with. */
export interface Handover {
  /** By machine. */
  setUps: (MachineSetUp | undefined)[];
  openRuns: OpenRun[];
}

export interface Timetable {
  bookings: Booking[];
  setUpCost: number;
  handover: Handover;
}

/** A policy's answer to a problem. */
export interface Decision {
  /** For the first period. */
  timetable: Timetable;
  /** The whole horizon, whose first period is the sum of the bookings. */
  course: Course;
  schedule: Schedule;
  bound: number | null;
  /** Whether the search came within the optimality gap, before its hours were given their times. */
  optimal: boolean;
  notes: string[];
}

export function openingOf({ machines, openRuns }: Problem): Handover {
  return { setUps: machines.map(({ setUp }) => setUp), openRuns };
}
