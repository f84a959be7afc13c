import { groupBy, keyOf, openUnits } from '@shiftloop/plant';
import type { Booking } from '../problem/problem';
import { crewOf, msPerUnit } from '../problem/runs';
import { lengthOf, type Shift } from './shift';
import type { Placement } from './task';
import type { Timeline } from './timeline';

export function bookingsOf({ shift, placements }: Timeline): Booking[] {
  return joinedBookings(
    shift,
    placements.flatMap((placement) => bookingsFor(shift, placement)),
  );
}

function bookingsFor(shift: Shift, placement: Placement): Booking[] {
  const { task, setUp, runs } = placement;
  const { operation: index, machine, crew, standing } = task;
  const operation = shift.operations[index]!;
  const { skill, people, isWhole, minUnits, outside } = operation;
  const common = { skill, operation: index, machine, pin: standing?.pin };
  if (outside)
    return [
      {
        ...common,
        from: placement.from,
        to: shift.backAt(operation, placement.from),
        sent: placement.begun,
      },
    ];
  const [worker, ...helpers] = people > 0 ? crew : [];
  const made = runs.map(({ from, to, units }): Booking => {
    const pace = (lengthOf(units) * msPerUnit(operation, machine)) / (to - from);
    const resumes = openUnits(units.from, isWhole, minUnits);
    // With exact hours, a steady flow is only ever a fraction of a millisecond short.
    const isPaced =
      pace < 1 - 1e-12 &&
      (isWhole || (1 - pace) * (to - from) > 1e-3) &&
      (shift.stepMs > 1 || isWhole || operation.inputs.length > 0);
    return {
      ...common,
      worker,
      from,
      to,
      ...(helpers.length > 0 && { helpers }),
      ...(isPaced && { pace }),
      ...(resumes > 0 && { resumes }),
    };
  });
  return [
    ...setUp.map((time) => ({ ...common, ...time, worker: crew[0], isSetUp: true })),
    ...made,
  ];
}

/** Makes one booking of two that continue each other at full pace, unless both were issued. */
function joinedBookings({ operations, standing }: Shift, bookings: Booking[]): Booking[] {
  const keyFor = (one: Booking): string =>
    keyOf(one.operation, one.machine, Number(one.isSetUp ?? 0), one.pin, ...crewOf(one));
  const issued = new Set(standing.map((one) => keyOf(keyFor(one), one.from, one.to)));
  const isIssued = (one: Booking): boolean => issued.has(keyOf(keyFor(one), one.from, one.to));
  return [...groupBy(bookings, keyFor).values()].flatMap((pieces) => {
    const whole: Booking[] = [];
    for (const piece of pieces.sort((a, b) => a.from - b.from)) {
      const last = whole.at(-1);
      const { lot, isWhole, minUnits } = operations[piece.operation!]!;
      const flowsOn =
        lot <= Number(isWhole) &&
        minUnits === 0 &&
        !last?.pace &&
        !piece.pace &&
        (piece.machine !== undefined || !piece.resumes);
      if (
        last?.to === piece.from &&
        piece.sent === undefined &&
        flowsOn &&
        !(isIssued(last) && isIssued(piece))
      )
        whole[whole.length - 1] = { ...last, to: piece.to };
      else whole.push(piece);
    }
    return whole;
  });
}
