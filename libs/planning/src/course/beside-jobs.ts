import { hoursIn, intersect, type Interval, overlap, subtract } from '@shiftloop/plant';
import type { JobSlot } from '../problem/job';
import type { Booking, Machine, Problem, Resource } from '../problem/problem';
import { crewOf } from '../problem/runs';
import { partOf } from '../problem/standing';

/** The hours that a stretch takes from a machine, which may be down during some of it. */
export function machineHoursTaken({ windows }: Machine, period: number, time: Interval): number {
  return hoursIn(intersect(windows[period]!, [time]));
}

/** The problem that is left for other work once some jobs have their people and machines. */
export function besideJobs(problem: Problem, chosen: JobSlot[]): Problem {
  if (chosen.length === 0) return problem;
  const [workers, machines] = [[...problem.workers], [...problem.machines]];
  let { standing, slots } = problem;
  for (const slot of chosen) {
    const { worker } = slot;
    const { machine } = problem.jobs[slot.job]!;
    for (const { period, time } of slot.taken) {
      const without = <T extends Resource>(one: T, hours: number): T => ({
        ...one,
        windows: one.windows.with(period, subtract(one.windows[period]!, [time])),
        hours: one.hours.with(period, Math.max(0, one.hours[period]! - hours)),
      });
      if (worker !== undefined)
        workers[worker] = { ...without(workers[worker]!, hoursIn([time])), staysThroughout: false };
      slots = slots.map((batch) =>
        batch.machine === machine && batch.period <= period && period <= batch.last
          ? { ...batch, max: 0 }
          : batch,
      );
      if (machine !== undefined)
        machines[machine] = without(
          machines[machine]!,
          machineHoursTaken(machines[machine]!, period, time),
        );
      standing = standing.map((booking) =>
        crewOf(booking).includes(worker ?? -1) ||
        (machine !== undefined && booking.machine === machine)
          ? trimmed(problem, booking, time)
          : booking,
      );
    }
  }
  return { ...problem, workers, machines, standing, slots };
}

/** Its longest piece, which may be empty: quotas refer to standing bookings by index. */
function trimmed(problem: Problem, booking: Booking, time: Interval): Booking {
  if (!overlap(booking, time)) return booking;
  const [longest = { from: booking.from, to: booking.from }] = subtract([booking], [time]).sort(
    (a, b) => hoursIn([b]) - hoursIn([a]),
  );
  return partOf(problem, booking, longest);
}
