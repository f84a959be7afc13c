import { HOUR, hoursIn, type PlantState, subtract } from '@shiftloop/plant';
import type { GivenBatch } from './batch-problem';
import type { Expectations } from './expectations';
import type { Machine } from './problem';
import type { WorkerSources } from './workers';

export function machinesOf(
  state: PlantState,
  { availability, periods, usable, underWay }: WorkerSources,
  given: GivenBatch[],
  expectations: Expectations,
): Machine[] {
  return state.definition.machines.map(({ id, changeovers }, machine) => {
    const busyUntil = given.find((batch) => batch.machine === machine)?.last ?? -1;
    const windows = periods.map((period, index) =>
      index <= busyUntil ? [] : usable(availability.ofMachine(id, period), index),
    );
    const recovery = expectations.recoveryOf('machine', id);
    // It has no windows, so nothing is booked on it; only the outlook counts on its repair.
    const hours = periods.map((period, index) =>
      recovery && index > 0
        ? hoursIn(subtract([period], availability.plannedDowntimeOf(id))) *
          recovery.availabilityBetween(
            (period.from - state.time) / HOUR,
            (period.to - state.time) / HOUR,
          )
        : hoursIn(windows[index]!),
    );
    return {
      id,
      windows,
      hours,
      outages: availability.outagesOf(id),
      mayRecover: recovery !== undefined,
      setUp: underWay.setUps.get(id) ?? state.machines.get(id)!.setUp,
      changeovers,
    };
  });
}
