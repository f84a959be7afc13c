import { clip, intersect, type Interval, sumOf } from '@shiftloop/plant';
import { msBetween, type Person, type Shift, timeDown } from '../shift';

/** What a person has been given so far. Work is only ever added at the end. */
export interface Duty {
  /** Nothing more starts before this. */
  from: number;
  /** All of it ends by this. */
  to: number;
  /** The runs that take only a share of their attention, the first to end first. */
  tended: { to: number; share: number }[];
  spentMs: number;
}

/** When a person has some share of their attention to spare. */
export function freeFrom({ from, to, tended }: Duty, share: number): number {
  if (share >= 1) return to;
  let [time, taken] = [from, sumOf(tended, (run) => run.share)];
  for (const run of tended) {
    if (taken + share <= 1 + 1e-9) break;
    time = Math.max(time, run.to);
    taken -= run.share;
  }
  return time;
}

/** When the hours of a person who works on from some time are used up. */
export function hoursEndAt({ windows, limitMs }: Person, duty: Duty, start: number): number {
  let left = limitMs - duty.spentMs;
  const from = Math.max(start, duty.to);
  for (const window of windows) {
    const begins = Math.max(window.from, from);
    if (window.to - begins > left) return begins + left;
    left -= Math.max(0, window.to - begins);
  }
  return Infinity;
}

export function isDone(person: Person, duty: Duty): boolean {
  return duty.from >= Math.min(person.windows.at(-1)?.to ?? 0, hoursEndAt(person, duty, 0));
}

export function withWork(
  { windows }: Person,
  duty: Duty,
  { from, to }: Interval,
  share: number,
): Duty {
  const spentMs = duty.spentMs + msBetween(windows, Math.max(from, duty.to), to);
  if (share >= 1) return { from: to, to, tended: [], spentMs };
  const tended = [...duty.tended.filter((run) => run.to > from), { to, share }].sort(
    (a, b) => a.to - b.to,
  );
  return { from, to: Math.max(to, duty.to), tended, spentMs };
}

/** When all of some people are present and certified, and their machine is up. */
export function commonWindows(
  shift: Shift,
  crew: number[],
  skill: number,
  machine: number | undefined,
  bounds: Interval,
): Interval[] {
  let windows =
    machine === undefined
      ? [{ from: shift.from, to: timeDown(shift, shift.to) }]
      : shift.machines[machine]!.windows;
  let { to } = bounds;
  for (const worker of crew) {
    const person = shift.people[worker]!;
    windows = intersect(windows, person.windows);
    to = Math.min(to, person.abilities[skill]!.until);
  }
  return clip(windows, { from: bounds.from, to: to < shift.to ? timeDown(shift, to) : to });
}
