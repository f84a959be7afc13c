import { formatInstant, keyOf, reaches, tidy } from '@shiftloop/plant';
import { hoursOf } from '../course/allocation';
import type { Served } from '../dates/order-dates';
import { skillsOfInterest } from '../problem/operations';
import type { Booking, Draft, Problem } from '../problem/problem';
import type { Purpose } from './training-purposes';

/** A timetable in the plant's own names, with the assessments that it asks for. */
export function draftsOf(
  problem: Problem,
  bookings: Booking[],
  purposes: Map<string, Purpose>,
  served: Served,
): Draft[] {
  const inOrder = bookings.toSorted((a, b) => a.worker - b.worker || a.from - b.from);
  return [
    ...inOrder.map((booking) => draftOf(problem, booking, purposes, served)),
    ...assessments(problem),
  ];
}

function draftOf(
  problem: Problem,
  booking: Booking,
  purposes: Map<string, Purpose>,
  served: Served,
): Draft {
  const worker = problem.workers[booking.worker]!.id;
  const hours = hoursOf(booking);
  const time = { from: formatInstant(booking.from), to: formatInstant(booking.to) };
  const pin = booking.pin === undefined ? {} : { pin: booking.pin };
  if (booking.operation === undefined) {
    return {
      type: 'train',
      worker,
      skill: problem.skills[booking.skill]!.id!,
      hours,
      ...time,
      ...purposes.get(keyOf(booking.worker, booking.skill)),
      ...pin,
    };
  }
  const { id: operation, rate } = problem.operations[booking.operation]!;
  const machine =
    booking.machine === undefined ? {} : { machine: problem.machines[booking.machine]!.id };
  return {
    type: 'produce',
    worker,
    operation,
    ...machine,
    hours,
    quantity: tidy(hours * rate * (booking.pace ?? 1)),
    ...(booking.pace && { pace: booking.pace }),
    ...(served.has(booking) && {
      orders: served.get(booking)!.map(({ order, share }) => ({
        order,
        quantity: tidy(share * hours * rate * (booking.pace ?? 1)),
      })),
    }),
    ...time,
    ...pin,
  };
}

/** For people at work who have the level in a needed skill, and lack only a sign-off or a renewal. */
function assessments(problem: Problem): Draft[] {
  const { skills, workers } = problem;
  const needed = skillsOfInterest(problem);
  return workers.flatMap(({ id: worker, abilities, windows: [present = []] }) =>
    needed.flatMap((skill): Draft[] => {
      const { level, certified, until } = abilities[skill]!;
      const revoked = until < 0;
      const lasts = certified && until > skills[skill]!.renewalsDueBy;
      if (present.length === 0 || lasts || revoked || !reaches(level, skills[skill]!.threshold))
        return [];
      const time = { from: formatInstant(present[0]!.from), to: formatInstant(present[0]!.to) };
      return [{ type: 'assess', worker, skill: skills[skill]!.id!, ...time }];
    }),
  );
}
