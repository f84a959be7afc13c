import { ensure } from '../collections';
import { minutesOf, WEEKDAYS } from '../definition/calendar-definition';
import type { PlantDefinition } from '../definition/plant-definition';
import { DAY, formatInstant, fromWallClock, MINUTE } from '../time/instant';
import type { Interval } from '../time/intervals';

/** One occurrence of a shift, or one step of it. */
export interface Period extends Interval {
  shift: string;
  /** The local date on which it starts, in days since 1970. */
  day: number;
  shiftEnd: number;
}

type CalendarSource = Pick<PlantDefinition, 'timeZone' | 'calendar'>;

const THURSDAY = 3;

export class Calendar {
  private readonly periodsByDay = new Map<number, Period[]>();
  private readonly closed: Set<number>;

  constructor(private readonly source: CalendarSource) {
    this.closed = new Set(source.calendar.closed.map(dayNumber));
  }

  /** The period running at `time` if there is one, then all later ones, without end. */
  *periodsFrom(time: number): Generator<Period, never> {
    // Two days back covers every zone offset plus a shift that began the day before.
    for (let day = Math.floor(time / DAY) - 2; ; day++) {
      for (const period of this.periodsOn(day)) if (period.to > time) yield period;
    }
  }

  currentOrNext(time: number): Period {
    return this.periodsFrom(time).next().value;
  }

  take(count: number, time: number): Period[] {
    const periods = this.periodsFrom(time);
    return Array.from({ length: count }, () => periods.next().value);
  }

  startingIn({ from, to }: Interval): Period[] {
    const found: Period[] = [];
    for (const period of this.periodsFrom(from)) {
      if (period.from >= to) break;
      if (period.from >= from) found.push(period);
    }
    return found;
  }

  private periodsOn(day: number): Period[] {
    return ensure(this.periodsByDay, day, () => (this.closed.has(day) ? [] : this.layOut(day)));
  }

  private layOut(day: number): Period[] {
    const weekday = WEEKDAYS.at((day + THURSDAY) % 7)!;
    const shifts = this.source.calendar.shifts
      .filter(({ days }) => days?.includes(weekday) ?? true)
      .map((shift) => ({ shift: shift.id, ...minutesOf(shift) }))
      .sort((a, b) => a.from - b.from);

    const periods: Period[] = [];
    for (const { shift, from, to } of shifts) {
      // A time that daylight saving skips moves on by an hour, which can pass the next start.
      const start = Math.max(this.instantOf(day, from), periods.at(-1)?.to ?? -Infinity);
      const end = this.instantOf(day, to);
      const step = (this.source.calendar.stepMinutes ?? Infinity) * MINUTE;
      for (let time = start; time < end; time += step) {
        periods.push({ shift, day, from: time, to: Math.min(end, time + step), shiftEnd: end });
      }
    }
    return periods;
  }

  private instantOf(day: number, minutes: number): number {
    const wallClock = formatInstant(day * DAY + minutes * MINUTE).slice(0, 16);
    return fromWallClock(wallClock, this.source.timeZone);
  }
}

export function dayNumber(date: string): number {
  return Date.parse(date) / DAY;
}

const MOST_CALENDARS_KEPT = 200;
const byContent = new Map<string, Calendar>();
const byDefinition = new WeakMap<CalendarSource, Calendar>();

/** Zone arithmetic is slow and each read of a snapshot makes a new definition, hence the caches. */
export function calendarOf(plant: CalendarSource): Calendar {
  let found = byDefinition.get(plant);
  if (!found) {
    const source = { timeZone: plant.timeZone, calendar: plant.calendar };
    if (byContent.size >= MOST_CALENDARS_KEPT) byContent.clear();
    found = ensure(byContent, JSON.stringify(source), () => new Calendar(source));
    byDefinition.set(plant, found);
  }
  return found;
}
