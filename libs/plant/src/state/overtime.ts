import { calendarOf, type Period } from '../calendar/calendar';
import { isRostered, presenceOf } from '../calendar/roster';
import { weekOf, workingTimeOf } from '../calendar/working-time';
import type { PlantDefinition } from '../definition/plant-definition';
import type { WorkPattern } from '../definition/workforce-definition';
import { HOUR } from '../time/instant';
import { clip, type Interval } from '../time/intervals';
import type { PlantState } from './plant-state';

/** What the shifts that have ended leave of a worker's overtime for a period's week. */
export function overtimeLeftInWeek(state: PlantState, worker: string, period: Period): number {
  const { overtime } = state.definition;
  if (!overtime) return 0;
  const limit = state.workers.get(worker)!.pattern.overtimeHoursPerWeek ?? overtime.hoursPerWeek;
  const isRunning = state.overtime.week === weekOf(period);
  return Math.max(0, limit - (isRunning ? (state.overtime.hours.get(worker) ?? 0) : 0));
}

/**
 * The part of somebody else's shift for which a worker could stay on, straight after their own.
 * It ends in time for the rest before their next.
 */
export function stayOnWindows(
  plant: PlantDefinition,
  pattern: WorkPattern,
  period: Period,
): Interval[] {
  if (!plant.overtime) return [];
  const calendar = calendarOf(plant);
  const shift = calendar.wholeShiftOf(period);
  const before = calendar.currentOrNext(shift.from - 1);
  if (
    isRostered(plant, pattern, shift) ||
    presenceOf(plant, pattern, before).at(-1)?.to !== shift.from
  )
    return [];

  const latest = shift.from + plant.overtime.hoursPerShift * HOUR;
  const rest = workingTimeOf(plant, pattern).restHours * HOUR;
  const [next] = calendar
    .startingIn({ from: shift.to, to: latest + rest })
    .flatMap((later) => presenceOf(plant, pattern, later));
  return clip(
    [{ from: shift.from, to: Math.min(latest, (next?.from ?? Infinity) - rest) }],
    period,
  );
}
