import type { Interval, PlantState } from '@shiftloop/plant';

export function overlap(a: Interval, b: Interval): boolean {
  return a.from < b.to && b.from < a.to;
}

export function isDown(state: PlantState, machine: string, time: Interval): boolean {
  const { failure } = state.machines.get(machine)!;
  if (failure) {
    const { expectedBack = Infinity } = failure;
    if (expectedBack <= state.time || overlap({ from: failure.since, to: expectedBack }, time))
      return true;
  }
  return [...state.downtimes.values()].some(
    (downtime) => downtime.machine === machine && !downtime.cancelled && overlap(downtime, time),
  );
}
