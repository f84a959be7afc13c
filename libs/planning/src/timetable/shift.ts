import { arrivalOf, ensure, HOUR, MINUTE, type Interval } from '@shiftloop/plant';
import { openingOf, type Handover } from '../course/decision';
import { comingIn } from '../problem/materials';
import { isBanned } from '../problem/pins';
import type {
  Ability,
  Booking,
  Machine,
  Move,
  OpenRun,
  Operation,
  Problem,
  Resource,
} from '../problem/problem';
import { onSlots } from '../problem/remaining-time';
import { wholeSlots } from '../problem/workers';

export const SCRAP_MS = 30 * MINUTE;

/** One period as the sequencer sees it. */
export interface Shift extends Interval {
  period: number;
  /** All times lie a multiple of this from the start. 1 for exact hours. */
  stepMs: number;
  /** A shorter run is a scrap. 0 for exact hours, and for periods that are short themselves. */
  scrapMs: number;
  /** Whether only the end of an order is worth a scrap, or any work that is due. */
  shunsScraps: boolean;
  operations: Operation[];
  people: Person[];
  machines: Station[];
  openRuns: OpenRun[];
  capacityMs: number;
  /** By skill. */
  seatsMs: number[];
  standing: Booking[];
  /** Those who may do an operation, in the order in which they are given work. */
  staffOf(operation: number): number[];
  /** The opening stock, and what comes without any more work. */
  stockOf(material: number): { stock: number; coming: Move[] };
  /** When an outside operation's goods are back. */
  backAt(operation: Operation, sent: number): number;
}

export interface Person {
  windows: Interval[];
  limitMs: number;
  /** By skill. */
  abilities: Pick<Ability, 'until'>[];
  /** People with a lower one are given work first. */
  rank: number;
}

export interface Station extends Pick<Machine, 'setUp' | 'changeovers'> {
  windows: Interval[];
}

/** What the periods before have left, and who is certified by then. */
export interface Start extends Handover {
  period: number;
  isCertified: (worker: number, skill: number) => boolean;
  stockOf: Shift['stockOf'];
}

export function firstShift(problem: Problem): Shift {
  const { workers, materials } = problem;
  return shiftOf(problem, {
    ...openingOf(problem),
    period: 0,
    isCertified: (worker, skill) => workers[worker]!.abilities[skill]!.certified,
    stockOf: (material) => ({
      stock: materials[material]!.stock,
      coming: comingIn(materials[material]!),
    }),
  });
}

export function shiftOf(
  problem: Problem,
  { period, isCertified, stockOf, setUps, openRuns }: Start,
): Shift {
  const { workers, operations, slotMs, later } = problem;
  const { from, to } = problem.periods[period]!;
  const hasLongPeriods = problem.periods.some((one) => lengthOf(one) >= 2 * SCRAP_MS);
  const usable = ({ windows, hours }: Resource): Interval[] =>
    hours[period]! > 0 ? onSlots(windows[period]!, from, slotMs) : [];
  const ms = (hours: number): number => Math.round(wholeSlots(hours, slotMs) * HOUR);
  const skills = [...new Set(operations.map(({ skill }) => skill))];
  const present = [...workers.keys()].filter((worker) => workers[worker]!.hours[period]! > 0);
  const held = new Map(
    present.map((worker) => [worker, skills.filter((skill) => isCertified(worker, skill))]),
  );
  // The least versatile come first, which keeps the others free. Among equals, those who have worked the least.
  present.sort(
    (a, b) =>
      held.get(a)!.length - held.get(b)!.length ||
      workers[b]!.hours[period]! - workers[a]!.hours[period]! ||
      workers[a]!.recent.hours - workers[b]!.recent.hours,
  );
  const ranks = new Map(present.map((worker, rank) => [worker, rank]));
  const holders = new Map<number, number[]>();
  for (const worker of present)
    for (const skill of held.get(worker)!) ensure(holders, skill, () => []).push(worker);
  const staff = operations.map(({ skill }, operation) => {
    const all = holders.get(skill) ?? [];
    return problem.bans.length === 0
      ? all
      : all.filter((worker) => !isBanned(problem, { worker, skill, operation }, period));
  });
  return {
    from,
    to,
    period,
    stepMs: slotMs || 1,
    scrapMs: slotMs > 0 && hasLongPeriods ? SCRAP_MS : 0,
    shunsScraps: problem.terms.orderBook,
    operations,
    people: workers.map((worker, index) => ({
      windows: usable(worker),
      limitMs: ms(worker.hours[period]!),
      abilities: worker.abilities,
      rank: ranks.get(index) ?? Infinity,
    })),
    machines: problem.machines.map((machine, index) => ({
      windows: usable(machine),
      setUp: setUps[index],
      changeovers: machine.changeovers,
    })),
    openRuns,
    capacityMs: ms(problem.capacityHours[period]!),
    seatsMs: problem.skills.map(({ trainingHours }) => ms(trainingHours[period]!)),
    standing:
      period === 0 ? problem.standing : problem.pinned.filter((pin) => pin.period === period),
    staffOf: (operation) => staff[operation]!,
    stockOf,
    backAt: ({ outside }, sent) => arrivalOf(sent, outside!.days, later.plant.timeZone),
  };
}

/** A length of time in whole steps. Less than a millisecond over is rounding error. */
export function stepsUp({ stepMs }: Shift, ms: number): number {
  return Math.max(0, Math.ceil((ms - 0.5) / stepMs)) * stepMs;
}

export function stepsDown({ stepMs }: Shift, ms: number): number {
  return Math.floor((ms + 0.5) / stepMs) * stepMs;
}

export function timeUp(shift: Shift, time: number): number {
  return shift.from + stepsUp(shift, time - shift.from);
}

export function timeDown(shift: Shift, time: number): number {
  return shift.from + stepsDown(shift, time - shift.from);
}

export function lengthOf({ from, to }: Interval): number {
  return to - from;
}

/** The milliseconds of some windows that lie between two times. */
export function msBetween(windows: readonly Interval[], from: number, to: number): number {
  let total = 0;
  for (const window of windows)
    total += Math.max(0, Math.min(window.to, to) - Math.max(window.from, from));
  return total;
}
