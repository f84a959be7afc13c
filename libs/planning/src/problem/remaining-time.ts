import { clip, type Interval, MINUTE, type Period, type PlantState } from '@shiftloop/plant';

/** A period's first plan covers all of it, even if the controller woke a moment late. */
const GRACE = 2 * MINUTE;

export function slotMsOf({ definition }: PlantState): number {
  return definition.control.roundToMinutes * MINUTE;
}

/** The part of the current or next period that a plan made now can still decide. */
export function remainingTime(state: PlantState): Period {
  const { period, time, progress } = state;
  const onTime = time <= period.from + (progress.actions === undefined ? GRACE : 0);
  const [rest] = onSlots(
    [{ from: onTime ? period.from : time, to: period.to }],
    period.from,
    slotMsOf(state),
  );
  return { ...period, from: rest?.from ?? period.to };
}

/** Shrinks intervals to whole slots, counted from `origin`. */
export function onSlots(intervals: Interval[], origin: number, slotMs: number): Interval[] {
  if (slotMs === 0) return intervals;
  const shrunk = intervals.map(({ from, to }) => ({
    from: origin + Math.ceil((from - origin) / slotMs) * slotMs,
    to: origin + Math.floor((to - origin) / slotMs) * slotMs,
  }));
  return clip(shrunk, { from: origin, to: Infinity });
}
