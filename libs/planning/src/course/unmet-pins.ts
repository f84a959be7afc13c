import { clip, formatInstant, hoursIn, type PinConflict, show, sumOf } from '@shiftloop/plant';
import { pinnedHours } from '../problem/pins';
import type { Pinned, Problem } from '../problem/problem';
import { hoursOf, SAME_HOURS } from './allocation';
import type { Decision } from './decision';

/**
 * The problem without the pins that a decision could not keep in full, or undefined if it kept all.
 * Only a solve shows whether inputs and shared limits suffice.
 */
export function withoutUnmetPins(problem: Problem, decision: Decision): Problem | undefined {
  const unmet = problem.pinned.filter(
    (booking) =>
      hoursKept(problem, booking, decision) <
      (booking.period === 0 ? hoursOf(booking) : pinnedHours(problem, booking)) - SAME_HOURS,
  );
  if (unmet.length === 0) return undefined;
  const isKept = (booking: object): boolean => !(unmet as object[]).includes(booking);
  const conflicts = new Map<string, PinConflict>();
  for (const conflict of [
    ...problem.conflicts,
    ...unmet.map((booking) => conflictOf(problem, booking)),
  ].sort((a, b) => b.from.localeCompare(a.from)))
    conflicts.set(conflict.pin, conflict);
  return {
    ...problem,
    pinned: problem.pinned.filter(isKept),
    standing: problem.standing.filter(isKept),
    conflicts: [...conflicts.values()],
  };
}

function hoursKept(problem: Problem, pinned: Pinned, { timetable, course }: Decision): number {
  const { pin, period, worker, skill, operation } = pinned;
  if (period === 0)
    return hoursIn(
      clip(
        timetable.bookings.filter((booking) => booking.pin === pin),
        pinned,
      ),
    );
  const { work, training } = course[period]!;
  return (
    sumOf(operation === undefined ? training : work, (share) =>
      share.pin === pin && share.worker === worker && share.skill === skill ? share.hours : 0,
    ) / Math.min(1, problem.operations[operation ?? -1]?.hands ?? 1)
  );
}

function conflictOf(problem: Problem, { pin, period, skill, operation }: Pinned): PinConflict {
  const inputs = problem.operations[operation ?? -1]?.inputs ?? [];
  const limits =
    operation === undefined
      ? [`the trainingHoursPerShift of ${show(problem.skills[skill]!.id)}`]
      : [
          ...inputs.map(({ material }) => `the input ${show(problem.materials[material]!.id)}`),
          ...(problem.capacityHours[period]! < Infinity ? ['capacityHours'] : []),
        ];
  const reason =
    limits.length > 0
      ? `it needs more than there is of ${limits.join(' or ')}`
      : 'the worker or the machine is needed for a batch, or has no hours left';
  return { pin, reason, from: formatInstant(problem.periods[period]!.from) };
}
