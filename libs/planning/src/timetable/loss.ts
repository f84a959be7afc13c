import { addTo, ensure, HOUR, MINUTE, sumOf } from '@shiftloop/plant';
import { msPerUnit, restOfPiece } from '../problem/runs';
import { lengthOf, msBetween } from './shift';
import { repeats, runMs, scrapsOf, SHORTEST_MS, type Task } from './task';
import type { Timeline } from './timeline';
import type { Wants } from './wants';

// All in milliseconds of unplaced work. Each kind outweighs the later ones in the amounts in which they come.
const PINNED = 1e9;
const BROKEN_PROMISE = 8 * HOUR;
const LATE = HOUR;
/** For each further moment within the period. Small, since what is late anyway must not push out other planned work. */
const LATER = 0.1;
const SET_UP = 0.5;
const SET_UP_WITH_A_COST = 15 * MINUTE;
const WITHDRAWN = 20 * MINUTE;
const SCRAP = 30 * MINUTE;
/** More than a quarter of an hour of work that is due, and less than one that ends an order. */
const SHUNNED_SCRAP = 90 * MINUTE;
const RUN = 4 * MINUTE;
/** Work of a later period makes up for this share of the same skill's unplaced work, for which it leaves room. */
const AHEAD = 0.8;

/** What is wrong with a timetable, in the order in which it matters. */
export interface Loss {
  total: number;
  unplacedMs: number;
  isLate: boolean;
  /** Whether another order of the tasks, or other hands, could be better at all. */
  mayGain: boolean;
  /** Whether nothing is wrong but the number and length of the runs. */
  isCosmetic: boolean;
}

/** `standing` are the tasks that repeat pins and issued work. */
export function lossOf(timeline: Timeline, wants: Wants, standing: Task[]): Loss {
  const unplaced = unplacedWork(timeline, wants);
  const [pins, late, changes] = [
    brokenPins(timeline, standing),
    lateness(timeline, wants),
    withdrawals(timeline, standing),
  ];
  const [setUps, splits] = [setUpLoss(timeline, wants), fragmentation(timeline, wants)];
  const isCosmetic = pins + unplaced.ms + late + changes === 0 && !setUps.mayGain;
  return {
    total: pins + unplaced.loss + late + setUps.loss + changes + splits.loss,
    unplacedMs: unplaced.ms,
    isLate: late > 0,
    mayGain: !isCosmetic || splits.mayGain,
    isCosmetic,
  };
}

function brokenPins({ placements }: Timeline, standing: Task[]): number {
  const pins = standing.filter((task) => task.standing!.pin !== undefined);
  return sumOf(pins, (task) => {
    const placement = placements.find((one) => one.task === task);
    return (
      PINNED *
      (lengthOf(task.standing!) -
        (placement ? runMs(placement) + sumOf(placement.setUp, lengthOf) : 0))
    );
  });
}

function unplacedWork(timeline: Timeline, wants: Wants): { ms: number; loss: number } {
  const { shift, progress } = timeline;
  const partPieces = new Map<number, number>();
  for (const { operation, done } of timeline.openRuns)
    if (restOfPiece(shift.operations[operation]!, done) > 0) addTo(partPieces, operation, done % 1);
  let loss = 0;
  const [missingMs, aheadMs] = [new Map<number, number>(), new Map<number, number>()];
  for (const [index, want] of wants.of) {
    const operation = shift.operations[index]!;
    const unitMs = operation.outside ? HOUR / want.progress : msPerUnit(operation);
    const missing = (want.progress - progress[index]!) * unitMs;
    if (missing < SHORTEST_MS) {
      if (!operation.outside && missing < 0)
        addTo(aheadMs, operation.skill, Math.min(-missing, want.ahead * unitMs));
      continue;
    }
    addTo(missingMs, operation.skill, missing);
    // A piece that is left unfinished helps no order that is due.
    const finished = progress[index]! - (partPieces.get(index) ?? 0);
    let from = 0;
    for (const { upTo, weight } of want.lots) {
      loss +=
        unitMs *
        (Math.max(0, upTo - Math.max(from, progress[index]!)) +
          (weight - 1) * Math.max(0, upTo - Math.max(from, finished)));
      from = upTo;
    }
  }
  const madeUp = sumOf(missingMs, ([skill, ms]) => Math.min(ms, aheadMs.get(skill) ?? 0));
  return { ms: sumOf(missingMs, ([, ms]) => ms), loss: loss - AHEAD * madeUp };
}

/** When a goal's goods are there. Infinity if this period does not see to it. */
export function readyAt(timeline: Timeline, { material, total }: Wants['goals'][number]): number {
  return timeline.stockOf(material).timeOf(total * (1 - 1e-6));
}

function lateness(timeline: Timeline, { goals }: Wants): number {
  const { shift } = timeline;
  const { from, to } = shift;
  return sumOf(goals, (goal) => {
    const { due, promised = Infinity, weight } = goal;
    const found = readyAt(timeline, goal);
    if (found <= from) return 0;
    const ready = found < Infinity ? found : Math.max(to, Math.min(due, promised)) + (to - from);
    const beyond = (time: number, price: number): number =>
      ready > time + 1000
        ? price + LATER * msBetween([shift], time, ready) + Math.max(0, ready - Math.max(time, to))
        : 0;
    return weight * (beyond(due, LATE) + beyond(promised, BROKEN_PROMISE));
  });
}

function setUpLoss(
  { shift, placements, totals, progress }: Timeline,
  wants: Wants,
): { loss: number; mayGain: boolean } {
  let [loss, mayGain] = [0, false];
  const seen = new Set<string>();
  for (const { task, setUp, runs } of placements) {
    if (setUp.length === 0) continue;
    // One that the period ends in is a head start for the next, if work is left for that.
    const { progress: planned = 0, ahead = 0 } = wants.of.get(task.operation) ?? {};
    const isHeadStart =
      runs.length === 0 && !task.onlySetsUp && planned + ahead > progress[task.operation]! + 1e-6;
    loss += (isHeadStart ? -SET_UP : SET_UP) * sumOf(setUp, lengthOf);
    const { family } = shift.operations[task.operation]!;
    const { setUp: opening, changeovers } = shift.machines[task.machine!]!;
    mayGain ||= seen.has(family) || opening?.family === family || changeovers !== undefined;
    seen.add(family);
  }
  const dearest =
    totals.setUpCost > 0
      ? shift.operations.reduce((most, { setupCost }) => Math.max(most, setupCost), 0)
      : 1;
  return { loss: loss + (SET_UP_WITH_A_COST * totals.setUpCost) / dearest, mayGain };
}

function withdrawals({ placements }: Timeline, standing: Task[]): number {
  if (standing.length === 0) return 0;
  const byWorker = new Set(
    placements.flatMap((placement) =>
      placement.task.standing && repeats(placement) ? [] : placement.task.crew,
    ),
  );
  const kept = new Set(
    placements
      .filter((placement) => placement.task.standing && repeats(placement))
      .map(({ task }) => task),
  );
  const lost = standing.filter((task) => !kept.has(task));
  // Each person whose work changes has to be told.
  for (const { crew } of lost) for (const worker of crew) byWorker.add(worker);
  return lost.length * WITHDRAWN + byWorker.size * RUN;
}

function fragmentation(
  { shift, placements }: Timeline,
  wants: Wants,
): { loss: number; mayGain: boolean } {
  let [loss, scraps] = [0, 0];
  const counts = new Map<number, { tasks: number; ms: number }>();
  for (const placement of placements) {
    const { task, runs } = placement;
    if (runs.length === 0 || shift.operations[task.operation]!.outside) continue;
    const count = ensure(counts, task.operation, () => ({ tasks: 0, ms: 0 }));
    count.tasks++;
    count.ms += runMs(placement);
    loss += RUN * runs.length;
  }
  for (const placement of placements) {
    const {
      task: { operation },
      runs,
    } = placement;
    // One short run for all that there is to do is no scrap.
    const isAll =
      counts.get(operation)?.tasks === 1 && runs.length === 1 && !wants.of.get(operation)?.ahead;
    if (!isAll) scraps += scrapsOf(shift, placement).length;
  }
  const isSplit = [...counts.values()].some(
    ({ tasks, ms }) => tasks > Math.ceil(ms / (0.9 * lengthOf(shift))),
  );
  return {
    loss: loss + (shift.shunsScraps ? SHUNNED_SCRAP : SCRAP) * scraps,
    mayGain: scraps > 0 || isSplit,
  };
}
