import { hoursToSetUp, isPartPiece, openUnits } from '@shiftloop/plant';
import type { MachineSetUp } from '../../problem/problem';
import { restOfPiece } from '../../problem/runs';
import type { Shift } from '../shift';
import type { Placement, Unfinished } from '../task';

/** A machine after all that it has been given so far. */
export interface MachineUse {
  freeFrom: number;
  setUp?: MachineSetUp;
  open?: Unfinished;
}

/** An unfinished piece stays on its machine. A run that is short of its minimum gives way only if an earlier plan began it. */
export function isBlocked(shift: Shift, { open }: MachineUse, operation: number): boolean {
  if (!open || open.operation === operation) return false;
  return open.since > shift.from || restOfPiece(shift.operations[open.operation]!, open.done) > 0;
}

export function setUpHours(
  shift: Shift,
  machine: number,
  setUp: MachineSetUp | undefined,
  operation: number,
): number {
  return hoursToSetUp(shift.machines[machine]!, setUp, shift.operations[operation]!);
}

export function withPlacement(shift: Shift, use: MachineUse, placement: Placement): MachineUse {
  const { task, to, setUpHoursLeft, runs } = placement;
  return {
    freeFrom: to,
    setUp: { family: shift.operations[task.operation]!.family, hoursLeft: setUpHoursLeft },
    open: runs.length > 0 ? leftOpen(shift, placement) : use.open,
  };
}

export function leftOpen(
  { operations }: Shift,
  { task, runs, resumed, to }: Placement,
): Unfinished | undefined {
  const { isWhole, minUnits } = operations[task.operation]!;
  const reached = runs.at(-1)!.units.to;
  // A pin may be shorter than the minimum, and so may the rest of work that was issued.
  const hasPassed = task.standing !== undefined && !resumed;
  const done = openUnits(reached, isWhole, minUnits);
  return done > 0
    ? {
        operation: task.operation,
        done,
        since: hasPassed && !(isWhole && isPartPiece(done)) ? -Infinity : to,
      }
    : undefined;
}
