import type { Period } from '../calendar/calendar';
import { regularHours } from '../calendar/roster';
import { weekOf } from '../calendar/working-time';
import { addTo, keyOf } from '../collections';
import { hoursUsedInShift } from './issued-work';
import type { HoursWorked, PlantState } from './plant-state';

/** The weight that hours keep from one week to the next, when work is shared out. */
const KEPT = 0.8;

/** A worker's hours in the shifts that have ended, as they count in a period. */
export function hoursWorkedBy(state: PlantState, worker: string, period: Period): HoursWorked {
  const last = state.worked.get(worker);
  const weeks = last ? weekOf(period) - weekOf(last) : 0;
  return {
    day: period.day,
    inDay: last?.day === period.day ? last.inDay : 0,
    inWeek: last && weeks === 0 ? last.inWeek : 0,
    recent: (last?.recent ?? 0) * KEPT ** weeks,
    recentOvertime: (last?.recentOvertime ?? 0) * KEPT ** weeks,
  };
}

/** Call it at the end of a shift. */
export function countHours(state: PlantState): void {
  const { definition, period, overtime } = state;
  if (overtime.week !== weekOf(period)) overtime.hours.clear();
  overtime.week = weekOf(period);
  const used = hoursUsedInShift(state, period.to);
  if (used.size === 0) return;
  for (const [id, { pattern }] of state.workers) {
    const hours = used.get(keyOf('worker', id));
    if (!hours) continue;
    const extra = definition.overtime
      ? Math.max(0, hours - regularHours(definition, pattern, period))
      : 0;
    const { day, inDay, inWeek, recent, recentOvertime } = hoursWorkedBy(state, id, period);
    state.worked.set(id, {
      day,
      inDay: inDay + hours,
      inWeek: inWeek + hours,
      recent: recent + hours,
      recentOvertime: recentOvertime + extra,
    });
    if (extra === 0) continue;
    addTo(overtime.hours, id, extra);
    overtime.cost += extra * definition.overtime!.cost;
  }
}
