import { groupBy } from '../collections';
import { show } from '../schema/wording';
import { overlap, subtract } from '../time/intervals';
import {
  DAY_OFF,
  MINUTES_A_DAY,
  minutesOf,
  minutesOfBreak,
  type ShiftDefinition,
  WEEKDAYS,
} from './calendar-definition';

export function* shiftProblems(shifts: ShiftDefinition[]): Generator<string> {
  for (const shift of shifts) {
    const { id, from } = shift;
    if (id === DAY_OFF) yield `a shift cannot be called "off": rotations use that for a free day`;
    if (from === '24:00') yield `shift ${show(id)} starts at 24:00: write "00:00"`;
    yield* breakProblems(shift);
  }
  // An id may repeat, for other hours or other days.
  for (const [id, same] of groupBy(shifts, (shift) => shift.id))
    if (haveOverlap(same)) yield `two shifts called ${show(id)} overlap: rename one`;
}

function* breakProblems(shift: ShiftDefinition): Generator<string> {
  const { id, from, to, breaks = [] } = shift;
  const times = breaks.map((pause) => minutesOfBreak(shift, pause));
  for (const [index, pause] of breaks.entries()) {
    const name = `the break from ${pause.from} to ${pause.to}`;
    if (times[index]!.to > minutesOf(shift).to)
      yield `${name} lies outside its shift ${show(id)}, from ${from} to ${to}`;
    else if (times.slice(0, index).some((other) => overlap(other, times[index]!)))
      yield `${name} overlaps another break of shift ${show(id)}`;
  }
  if (subtract([minutesOf(shift)], times).length === 0)
    yield `the breaks of shift ${show(id)} leave no time to work`;
}

export function haveOverlap(shifts: ShiftDefinition[]): boolean {
  // Eight days, so that Sunday's last shift meets Monday's first.
  const week = [...WEEKDAYS, WEEKDAYS[0]].flatMap((day, index) =>
    shifts
      .filter(({ days }) => days?.includes(day) ?? true)
      .map(minutesOf)
      .map(({ from, to }) => ({
        from: from + index * MINUTES_A_DAY,
        to: to + index * MINUTES_A_DAY,
      })),
  );
  week.sort((a, b) => a.from - b.from);
  return week.some((shift, index) => index > 0 && shift.from < week[index - 1]!.to);
}
