import type { Booking } from '../problem/problem';
import type { Course } from './allocation';
import type { Schedule } from './schedule';

/** A policy's answer to a problem. */
export interface Decision {
  /** The first period's timetable. */
  bookings: Booking[];
  /** The whole horizon, whose first period is the sum of the bookings. */
  course: Course;
  schedule: Schedule;
  bound: number | null;
  /** Whether the search came within the optimality gap, before hours were rounded. */
  optimal: boolean;
  notes: string[];
}
