import { FOREVER, formatInstant, keyOf, reaches, tidy } from '@shiftloop/plant';
import { hoursOf } from '../course/allocation';
import type { Served } from '../dates/order-dates';
import { skillsOfInterest } from '../problem/operations';
import type { Booking, Draft, Problem } from '../problem/problem';
import { crewOf, progressionOf, unitsFinished } from '../problem/runs';
import type { Purpose } from './training-purposes';

/** A timetable in the plant's own names, with the assessments that it asks for. */
export function draftsOf(
  problem: Problem,
  bookings: Booking[],
  purposes: Map<string, Purpose>,
  served: Served,
): Draft[] {
  const inOrder = bookings.toSorted(
    (a, b) => (a.worker ?? FOREVER) - (b.worker ?? FOREVER) || a.from - b.from,
  );
  return [
    ...inOrder.flatMap((booking) => draftsFor(problem, booking, purposes, served)),
    ...assessments(problem),
  ];
}

function draftsFor(
  problem: Problem,
  booking: Booking,
  purposes: Map<string, Purpose>,
  served: Served,
): Draft[] {
  const [worker, ...helpers] = crewOf(booking).map((one) => problem.workers[one]!.id);
  const hours = hoursOf(booking);
  const time = { from: formatInstant(booking.from), to: formatInstant(booking.to) };
  const pin = booking.pin === undefined ? {} : { pin: booking.pin };
  if (booking.operation === undefined) {
    const purpose = purposes.get(keyOf(booking.worker, booking.skill));
    return [
      {
        type: 'train',
        worker: worker!,
        skill: problem.skills[booking.skill]!.id!,
        hours,
        ...time,
        ...purpose,
        ...pin,
      },
    ];
  }
  const definition = problem.operations[booking.operation]!;
  const { id: operation, outside, people } = definition;
  const machine = problem.machines[booking.machine ?? -1]?.id;
  if (booking.isSetUp)
    return [
      { type: 'setup', worker: worker!, operation, machine: machine!, hours, ...time, ...pin },
    ];
  const quantity = unitsFinished(definition, progressionOf(definition, booking).units);
  const orders = served.has(booking) && {
    orders: served
      .get(booking)!
      .map(({ order, share }) => ({ order, quantity: tidy(share * quantity) })),
  };
  if (outside) {
    const supplier = outside.supplier !== undefined && { supplier: outside.supplier };
    return [
      { type: 'send', operation, ...supplier, quantity, arrives: time.to, ...orders, ...time },
    ];
  }
  const place = { operation, ...(machine !== undefined && { machine }), hours };
  const { pace, resumes } = booking;
  return [
    {
      type: 'produce',
      ...(worker !== undefined && { worker }),
      ...place,
      quantity: tidy(quantity),
      ...(pace && { pace }),
      ...(people > 0 && people < 1 && { share: people }),
      ...(resumes && { resumes }),
      ...orders,
      ...time,
      ...pin,
    },
    ...helpers.map((helper): Draft => ({ type: 'assist', worker: helper, ...place, ...time })),
  ];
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
