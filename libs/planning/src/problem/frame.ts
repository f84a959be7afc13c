import {
  Availability,
  calendarOf,
  clip,
  hoursUsedInShift,
  type Period,
  type PlantState,
  unreportedWork,
} from '@shiftloop/plant';
import { onSlots, remainingTime, slotMsOf } from './remaining-time';
import { wholeSlots, type WorkerSources } from './workers';

/** The time that a plan covers, and what has been used of it already. */
export interface Frame extends WorkerSources {
  /** Whole periods: those of the horizon and the window, and one more. */
  window: Period[];
  shifts: number[];
  slotMs: number;
}

export function frameOf(state: PlantState): Frame {
  const { definition } = state;
  const { control } = definition;
  const remaining = remainingTime(state);
  const slotMs = slotMsOf(state);
  const window = calendarOf(definition).take(
    Math.max(control.horizon, control.window) + 1,
    state.period.from,
  );
  const periods = window.slice(0, control.horizon);
  const shiftEnds = [...new Set(window.map(({ shiftEnd }) => shiftEnd))];
  const shifts = window
    .slice(0, periods.length + 1)
    .map(({ shiftEnd }) => shiftEnds.indexOf(shiftEnd));
  const used = hoursUsedInShift(state, remaining.from);

  return {
    window,
    periods,
    remaining,
    shifts,
    slotMs,
    used,
    availability: new Availability(state),
    // Work that is under way and not yet reported must not be planned a second time.
    underWay: unreportedWork(state, remaining.from, 'past'),
    usable: (windows, period) =>
      period > 0 ? windows : onSlots(clip(windows, remaining), state.period.from, slotMs),
    allowance: (limitIn, key) =>
      periods.map((_, period) =>
        wholeSlots(
          Math.max(
            0,
            (limitIn(period) ?? Infinity) - (shifts[period] === 0 ? (used.get(key) ?? 0) : 0),
          ),
          period === 0 ? slotMs : 0,
        ),
      ),
  };
}
