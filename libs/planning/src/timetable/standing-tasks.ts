import { overlap, type Interval } from '@shiftloop/plant';
import type { Booking } from '../problem/problem';
import { crewOf, isRun, progressionOf, restOfPiece, unitsBegun } from '../problem/runs';
import type { Quota } from './quota';
import { lengthOf, msBetween, SCRAP_MS, stepsUp, type Shift } from './shift';
import { SHORTEST_MS, type Task } from './task';

/** The pins and the issued work that a quota keeps, as tasks held to their times. The earliest come first. */
export function standingTasks(shift: Shift, { kept, ahead }: Quota): Task[] {
  const runs = shift.standing.flatMap((booking, index): Task[] => {
    const part = keptPart(shift, booking, kept.get(index));
    if (!part || !isRun(booking)) return [];
    const operation = shift.operations[booking.operation]!;
    const { units } = progressionOf(operation, { ...booking, ...part });
    return [
      {
        ...taskOf(booking, booking.operation, part),
        units: unitsBegun(operation, units),
        mayLeavePiece:
          booking.pin !== undefined ||
          restOfPiece(operation, progressionOf(operation, booking).units.to) > 0,
      },
    ];
  });
  // A set-up is kept for the sake of the run after it, which may be one of a later period.
  const setUps = shift.standing.flatMap((booking): Task[] => {
    if (!booking.isSetUp) return [];
    const follows = ({ machine, from }: Booking): boolean =>
      machine === booking.machine && from >= booking.to;
    const isNeeded = shift.standing.some((other) => isRun(other) && follows(other))
      ? runs.some(({ standing }) => follows(standing!) && standing!.operation === booking.operation)
      : ahead.has(booking.operation!);
    return isNeeded
      ? [{ ...taskOf(booking, booking.operation!, booking), units: 0, onlySetsUp: true }]
      : [];
  });
  return [...runs, ...setUps]
    .sort((a, b) => a.notBefore! - b.notBefore! || a.operation - b.operation)
    .map((task) => withTeam(shift, task, runs));
}

/** A pin is kept whole, or set aside later. A run is not cut down to a scrap. */
export function keptPart(shift: Shift, booking: Booking, share = 0): Interval | undefined {
  const wanted = stepsUp(shift, Math.min(1, share) * lengthOf(booking) - SHORTEST_MS);
  const isCutShort = wanted > 0 && isRun(booking) && wanted < shift.scrapMs;
  const ms =
    booking.pin !== undefined ? lengthOf(booking) : isCutShort ? stepsUp(shift, SCRAP_MS) : wanted;
  const isAll =
    ms > lengthOf(booking) - 2 * SHORTEST_MS && (share > 0 || booking.pin !== undefined);
  return isAll || ms >= SHORTEST_MS
    ? { from: booking.from, to: isAll ? booking.to : booking.from + ms }
    : undefined;
}

function taskOf(booking: Booking, operation: number, { from, to }: Interval): Omit<Task, 'units'> {
  return {
    operation,
    machine: booking.machine,
    crew: crewOf(booking),
    notBefore: from,
    until: to,
    standing: booking,
  };
}

/** A pin names one person. The rest of a team are those who are there throughout, and least needed elsewhere. */
function withTeam(shift: Shift, task: Task, all: Task[]): Task {
  const missing = task.onlySetsUp
    ? 0
    : Math.ceil(shift.operations[task.operation]!.people) - task.crew.length;
  if (missing <= 0) return task;
  const time = task.standing!;
  const rivalOf = (worker: number): Task | undefined =>
    all.find(({ crew, standing }) => crew.includes(worker) && overlap(standing!, time));
  const mates = shift
    .staffOf(task.operation)
    .filter(
      (worker) =>
        rivalOf(worker)?.standing!.pin === undefined &&
        msBetween(shift.people[worker]!.windows, time.from, time.to) === lengthOf(time),
    )
    .sort((a, b) => Number(rivalOf(a) !== undefined) - Number(rivalOf(b) !== undefined));
  return { ...task, crew: [...task.crew, ...mates.slice(0, missing)] };
}
