import { addTo, ensure, keyOf } from '@shiftloop/plant';
import {
  type Allocation,
  SAME_HOURS,
  allocationOf,
  hoursAtRate,
  hoursOf,
} from '../course/allocation';
import type { Booking, Problem } from '../problem/problem';
import { crewOf, isRun, slownessOn } from '../problem/runs';
import type { Quota } from '../timetable/quota';

/** Issued work is left alone if so many later periods would do it anyway. */
export const NEAR_PERIODS = 2;

export type Keeping = Pick<Quota, 'allocation' | 'kept'>;

/**
 * The program would take back issued work to save a period's holding cost, which is not worth
 * telling anybody. This gives such work back, where nothing else wants its time or its inputs.
 * `soon` are the hours of the near periods by operation, and `stockOf` is what the first one leaves.
 */
export function withIssuedWork(
  problem: Problem,
  keeping: Keeping,
  soon: Map<number, number>,
  stockOf: (material: number) => number,
): Keeping {
  const { standing, operations } = problem;
  const { work, runs, training } = keeping.allocation;
  const [allocation, kept] = [
    { work: [...work], runs: [...runs], training },
    new Map(keeping.kept),
  ];
  const spare = spareHours(problem, keeping.allocation);
  for (const [operation, hours] of soon) spare.set(keyOf('operation', operation), hours);

  for (const [index, booking] of [...standing.entries()].sort(([, a], [, b]) => a.from - b.from)) {
    const share = 1 - (kept.get(index) ?? 0);
    if (!isRun(booking) || share < SAME_HOURS) continue;
    const { operation, machine, skill } = booking;
    const { inputs, outputs, hands, yields } = operations[operation]!;
    const [hours, clock] = [
      share * hoursAtRate(operations[operation]!, booking),
      share * hoursOf(booking),
    ];
    const attention = clock * Math.min(1, hands);
    for (const { material } of [...inputs, ...outputs])
      ensure(spare, keyOf('material', material), () => stockOf(material));
    const uses: [key: string, amount: number][] = [
      [keyOf('operation', operation), hours],
      ['capacity', clock],
      [keyOf('machine', machine), machine === undefined ? 0 : clock],
      ...crewOf(booking).map((worker): [string, number] => [keyOf('worker', worker), attention]),
      ...inputs.map(({ material, perHour }): [string, number] => [
        keyOf('material', material),
        perHour * hours,
      ]),
    ];
    if (uses.some(([key, amount]) => amount > Math.max(0, spare.get(key) ?? 0) + SAME_HOURS))
      continue;
    for (const [key, amount] of uses) addTo(spare, key, -amount);
    for (const { material, perHour } of outputs)
      addTo(spare, keyOf('material', material), perHour * hours * yields[0]!);
    kept.set(index, 1);
    allocation.runs.push({ operation, machine, hours });
    allocation.work.push(...crewOf(booking).map((worker) => ({ worker, skill, hours: attention })));
  }
  return { allocation, kept };
}

function spareHours(
  { workers, machines, operations, capacityHours }: Problem,
  { work, training, runs }: Allocation,
): Map<string, number> {
  const spare = new Map([['capacity', capacityHours[0]!]]);
  workers.forEach(({ hours }, worker) => spare.set(keyOf('worker', worker), hours[0]!));
  machines.forEach(({ hours }, machine) => spare.set(keyOf('machine', machine), hours[0]!));
  for (const { worker, hours } of [...work, ...training])
    addTo(spare, keyOf('worker', worker), -hours);
  for (const { operation, machine, hours } of runs)
    for (const key of ['capacity', keyOf('machine', machine)])
      addTo(spare, key, -hours * slownessOn(operations[operation]!, machine));
  return spare;
}

/** Whether batches, jobs and the limit on overtime leave room for all that was issued. */
export function mayKeepAll({ standing, pinned, workers }: Problem, rest: Problem): boolean {
  const issued = new Map<number, number>();
  const { work, training } = allocationOf(rest, standing);
  for (const { worker, hours } of [...work, ...training]) addTo(issued, worker, hours);
  const hasHours = (worker: number): boolean => {
    const left = rest.workers[worker]!.hours[0]!;
    return (
      left > 0 && left >= Math.min(issued.get(worker)!, workers[worker]!.hours[0]!) - SAME_HOURS
    );
  };
  const fits = (booking: Booking): boolean =>
    crewOf(booking).every(hasHours) &&
    (booking.machine === undefined || rest.machines[booking.machine]!.hours[0]! > 0);
  return (
    standing.length > 0 &&
    pinned.length === 0 &&
    standing.every((booking, index) => booking === rest.standing[index] && fits(booking))
  );
}

export function keepingAll(problem: Problem): Quota {
  const { standing } = problem;
  return {
    allocation: allocationOf(problem, standing),
    kept: new Map(standing.map((_, index) => [index, 1])),
    ahead: new Map(),
    needs: [],
  };
}
