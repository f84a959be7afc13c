import { calendarOf, type Period } from '../calendar/calendar';
import { isRostered } from '../calendar/roster';
import { addTo, keyOf } from '../collections';
import type { PlantDefinition } from '../definition/plant-definition';
import type { WorkPattern } from '../definition/workforce-definition';
import { HOUR } from '../time/instant';
import { clip, type Interval } from '../time/intervals';
import type { PlantState } from './plant-state';
import { hoursUsedInShift } from './unreported-work';

/** Weeks run from Monday, and a shift belongs to the week in which it starts. */
export function weekOf({ day }: Period): number {
  return Math.floor((day + 3) / 7);
}

/** The hours of a shift that are not overtime. */
export function regularHours(plant: PlantDefinition, pattern: WorkPattern, period: Period): number {
  return isRostered(plant, pattern, period) ? (pattern.hoursPerShift ?? Infinity) : 0;
}

/** What the shifts that have ended leave of a worker's overtime for a period's week. */
export function overtimeLeftInWeek(state: PlantState, worker: string, period: Period): number {
  const { overtime } = state.definition;
  if (!overtime) return 0;
  const limit = state.workers.get(worker)!.pattern.overtimeHoursPerWeek ?? overtime.hoursPerWeek;
  const isRunning = state.overtime.week === weekOf(period);
  return Math.max(0, limit - (isRunning ? (state.overtime.hours.get(worker) ?? 0) : 0));
}

/** The part of somebody else's shift for which a worker could stay on, straight after their own. */
export function stayOnWindows(
  plant: PlantDefinition,
  pattern: WorkPattern,
  period: Period,
): Interval[] {
  if (!plant.overtime || isRostered(plant, pattern, period)) return [];
  for (let start = period.from; ;) {
    const before = calendarOf(plant).currentOrNext(start - 1);
    if (before.to !== start) return [];
    if (before.shiftEnd === period.shiftEnd) start = before.from;
    else if (!isRostered(plant, pattern, before)) return [];
    else return clip([{ from: start, to: start + plant.overtime.hoursPerShift * HOUR }], period);
  }
}

/** Call it at the end of a shift. */
export function countOvertime(state: PlantState): void {
  const { definition, period, overtime } = state;
  if (!definition.overtime) return;
  if (overtime.week !== weekOf(period)) overtime.hours.clear();
  overtime.week = weekOf(period);
  const used = hoursUsedInShift(state, period.to);
  for (const [id, { pattern }] of state.workers) {
    const hours = (used.get(keyOf('worker', id)) ?? 0) - regularHours(definition, pattern, period);
    if (hours <= 0) continue;
    addTo(overtime.hours, id, hours);
    overtime.cost += hours * definition.overtime.cost;
  }
}
