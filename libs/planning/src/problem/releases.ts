import { firstEndingAfter, HOUR, hoursIn, type Interval } from '@shiftloop/plant';
import type { Operation, Problem, Release, Worker } from './problem';
import { slownessOn } from './runs';

/** A delay below this share of a period is left to the timetable. */
const SLIGHT = 0.1;
/** Goods that go outside have to be ready this long before the period ends. */
const PACKING_HOURS = 0.25;

/** A piece of this share of a period or more is long: whether it is finished decides what else is worth doing. */
const LONG_PIECE = 1 / 8;
/** With more operations of long pieces than this, the program does not count them one by one. */
const MOST_COUNTED = 30;

type Setting = Pick<Problem, 'periods' | 'workers'> & { stages: Interval[] };

/** The hours until the first of an operation's output can move on, on its fastest machine. */
export function firstLotHours(operation: Operation): number {
  const { outside, lot, rate, machines } = operation;
  if (outside) return PACKING_HOURS;
  const slowness =
    machines.length > 0
      ? Math.min(...machines.map((machine) => slownessOn(operation, machine)))
      : 1;
  return (lot / rate) * slowness;
}

/** The operations whose pieces the program counts in the first period, unless they are under way. */
export function countedOperations({
  operations,
  periods,
  standing,
  openRuns,
  cycle,
}: Problem): Set<number> {
  const underWay = new Set([...standing, ...openRuns].map(({ operation }) => operation));
  const long = [...operations.keys()].filter((index) => {
    const { isWhole, outside, rate } = operations[index]!;
    return (
      isWhole && !outside && 1 / rate >= LONG_PIECE * hoursIn([periods[0]!]) && !underWay.has(index)
    );
  });
  return new Set(long.length > MOST_COUNTED || cycle ? [] : long);
}

export function hasDelays(operations: Pick<Operation, 'lot' | 'waitMs'>[]): boolean {
  return operations.some(({ lot, waitMs }) => lot > 0 || waitMs > 0);
}

/** How many crews could work on an operation side by side. */
export function crewsFor({ skill, hands }: Operation, workers: Worker[], period: number): number {
  if (hands === 0) return Infinity;
  const holders = workers.filter(
    ({ abilities, hours }) => abilities[skill]!.certified && hours[period]! > 0,
  );
  return Math.max(1, Math.floor(holders.length / hands + 1e-9));
}

/**
 * Sums of hours would let a piece pass through all its steps at once. So output that comes too late
 * in a period for its wait, and for the steps after it, counts only in a later one.
 */
export function withReleases(operations: Operation[], setting: Setting): Operation[] {
  if (!hasDelays(operations)) return operations;
  const releases = setting.periods.map((_, period) => releasesIn(operations, setting, period));
  return operations.map((operation, index) => ({
    ...operation,
    releases: releases.map((own) => own[index]!),
  }));
}

function releasesIn(
  operations: Operation[],
  { periods, stages, workers }: Setting,
  period: number,
): Release[] {
  const { to } = periods[period]!;
  const length = hoursIn([periods[period]!]);
  const last = stages.length > periods.length ? stages.length - 1 : stages.length;
  /** By material, the hours that its users need after it. */
  const followed = new Map<number, number>();
  const release = (operation: Operation): Release => {
    const { outputs, inputs, waitMs, machines } = operation;
    // The first period has a timetable, which knows better what follows what.
    const first = period > 0 ? firstLotHours(operation) : 0;
    const after =
      waitMs / HOUR + Math.max(0, ...outputs.map(({ material }) => followed.get(material) ?? 0));
    // Nor can several crews share one long piece.
    const crews =
      first > length
        ? Math.min(machines.length || Infinity, crewsFor(operation, workers, period))
        : 1;
    const lag = first > length ? Math.ceil(first / length) - Math.ceil(first / length / crews) : 0;
    const isCut = lag > 0 || (after > 0 && after + Math.min(first, length) >= length + 1e-9);
    for (const { material } of inputs)
      followed.set(material, Math.max(followed.get(material) ?? 0, first + (isCut ? 0 : after)));
    const matured = firstEndingAfter(stages, to + waitMs - 1);
    return {
      promptHours: isCut ? 0 : after < SLIGHT * length ? Infinity : length - after,
      // With a tail, all comes by its end at the latest, or a firm order would not be begun.
      stage: Math.min(last, Math.max(period + Math.max(1, lag), matured)),
    };
  };
  return operations.toReversed().map(release).reverse();
}
