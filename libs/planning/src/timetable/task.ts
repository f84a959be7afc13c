import { type Interval, sumOf } from '@shiftloop/plant';
import type { Booking, Operation } from '../problem/problem';
import { type Progression, restOfPiece } from '../problem/runs';
import { lengthOf, type Shift } from './shift';

/** A run with its machine and people. Its time follows from its place in a list. */
export interface Task {
  operation: number;
  machine?: number;
  /** The first sets the machine up. For an operation that needs nobody, that is all that they do. */
  crew: number[];
  /** Those that it begins. It also finishes a piece that it finds on its machine. */
  units: number;
  onlySetsUp?: boolean;
  mayLeavePiece?: boolean;
  notBefore?: number;
  until?: number;
  /** What it repeats: a pin, or work that was issued. */
  standing?: Booking;
}

export interface Placement extends Interval {
  task: Task;
  setUp: Interval[];
  /** The part of its set-up that is left to do. */
  setUpHoursLeft: number;
  /** One for each stretch between pauses. */
  runs: Progression[];
  /** How far the run that it goes on with had come. */
  resumed?: Unfinished;
  /** In units: what it takes inputs for, and how far it gets. */
  begun: number;
  progress: number;
}

/** An open run, from a time on. */
export interface Unfinished {
  operation: number;
  done: number;
  since: number;
}

/** Less work than this is rounding error. */
export const SHORTEST_MS = 50;

export function runMs({ runs }: Placement): number {
  return sumOf(runs, lengthOf);
}

/** The task that gives just this placement, wherever it is moved to. */
export function settled({ task, begun, runs }: Placement, operation: Operation): Task {
  if (task.standing || task.onlySetsUp) return task;
  const mayLeavePiece = runs.length === 0 || restOfPiece(operation, runs.at(-1)!.units.to) > 0;
  return { ...task, units: runs.length > 0 ? begun : task.units, mayLeavePiece };
}

export function freed({ operation, machine, crew, units, onlySetsUp, mayLeavePiece }: Task): Task {
  return { operation, machine, crew, units, onlySetsUp, mayLeavePiece };
}

export function shareAnything(a: Pick<Task, 'machine' | 'crew'>, b: Task): boolean {
  return (
    (a.machine !== undefined && a.machine === b.machine) ||
    a.crew.some((worker) => b.crew.includes(worker))
  );
}

export function isMovable({ standing }: Task): boolean {
  return standing?.pin === undefined;
}

/** Whether a placement is its task's standing booking, or the part of it that was to be kept. */
export function repeats({ task, from, to, runs, setUp }: Placement): boolean {
  return (
    from === task.notBefore &&
    to === task.until &&
    (task.standing!.pin !== undefined || runs.length + setUp.length === 1)
  );
}

/** A placement's runs of a few minutes, unless it is just what was issued. */
export function scrapsOf(shift: Shift, placement: Placement): Progression[] {
  const { task, runs, to } = placement;
  const isAsIssued = task.standing && repeats(placement) && to === task.standing.to;
  return isAsIssued || shift.operations[task.operation]!.outside
    ? []
    : runs.filter((run) => lengthOf(run) < shift.scrapMs);
}
