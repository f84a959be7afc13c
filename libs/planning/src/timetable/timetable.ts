import { Random } from '@shiftloop/plant';
import type { Timetable } from '../course/decision';
import { bookingsOf } from './bookings';
import { shortenCriticalPath } from './critical-path/critical-path';
import { joinRuns } from './joins';
import { anyMove } from './moves';
import type { Quota } from './quota';
import { mendScraps } from './scraps';
import { Search } from './search';
import type { Shift } from './shift';
import { standingTasks } from './standing-tasks';
import { PLAIN, type Style } from './style';
import { Training } from './training';
import { wantsOf } from './wants';

/** Tried in turn while work is unplaced or late. */
const STYLES: Style[] = [
  { ...PLAIN, fills: true },
  { ...PLAIN, fills: true, byLot: true },
  { ...PLAIN, fills: true, byLot: true, first: 'time' },
  { ...PLAIN, fills: true, heedsShares: false },
  { ...PLAIN, fills: true, byLot: true, turn: 1 / 4 },
  { ...PLAIN, fills: true, byLot: true, heedsShares: false, turn: 1 / 8, first: 'time' },
  { ...PLAIN, fills: true, turn: 1 / 2 },
  { ...PLAIN, byLot: true, heedsShares: false, turn: 1 / 16 },
];

/** In tasks timed. The search's length does not depend on the clock, so that it gives the same plan each time. */
export const EFFORTS = { sketch: 600, full: 6000 };
/** Moves without a gain, for each pair of tasks, after which the search stops. */
const PATIENCE = 6;
const REBUILDS = 0.12;
/** Of the effort, where all that could be gained is fewer runs. */
const COSMETIC_SHARE = 1 / 4;

export interface Budget {
  effort: number;
  /** On the clock of `performance.now()`. Without one there is no search beyond the first timetables. */
  deadline?: number;
  /** Nobody will work from it, so it need not be tidy. */
  isSketch?: boolean;
}

/** Gives a period's hours their times, people and machines. */
export function timetable(
  whole: Shift,
  quota: Quota,
  { effort, deadline, isSketch }: Budget,
): Timetable {
  const training = new Training(whole, quota);
  const shift = training.rest;
  const search = new Search(
    shift,
    wantsOf(shift, quota),
    quota.allocation,
    standingTasks(shift, quota),
  );
  construct(search, effort / 2, deadline === undefined ? 0 : 1);
  if (!isSketch) joinRuns(search, 0.75 * effort);
  if (deadline !== undefined) {
    const random = new Random(1, 'timetable');
    shortenCriticalPath(search, random, deadline);
    improve(
      search,
      random,
      search.best.loss.isCosmetic ? COSMETIC_SHARE * effort : effort,
      deadline,
    );
  }
  const { timeline } = search;
  const work = bookingsOf(timeline);
  return {
    bookings: [...work, ...training.bookingsBeside(work)],
    setUpCost: timeline.totals.setUpCost,
    handover: { setUps: timeline.machines.map(({ setUp }) => setUp), openRuns: timeline.openRuns },
  };
}

/** The `fewestStyles` are tried whatever the effort. */
function construct(search: Search, mostEffort: number, fewestStyles: number): void {
  const { standing } = search;
  const pins = standing.filter((task) => task.standing!.pin !== undefined);
  const falls = (): boolean => search.best.loss.unplacedMs > 0 || search.best.loss.isLate;
  search.build(PLAIN, standing);
  if (search.timeline.placements.some(({ setUp }) => setUp.length > 0) && search.best.loss.mayGain)
    search.build({ ...PLAIN, first: 'set-up' }, standing);
  for (const [index, style] of STYLES.entries()) {
    if (!falls() || (index >= fewestStyles && search.effort > mostEffort)) break;
    search.build(style, standing);
    // What was issued gives way, if it takes the time that something more pressing needs.
    if (pins.length < standing.length && falls()) search.build(style, pins);
  }
}

function improve(search: Search, random: Random, mostEffort: number, deadline: number): void {
  const { wants } = search;
  const patience = PATIENCE * (1 + search.best.tasks.length) ** 2;
  const start = search.effort;
  for (let stale = 0; stale < patience && search.best.loss.mayGain; stale++) {
    if (search.effort > start + mostEffort || performance.now() > deadline) break;
    const { tasks } = search.best;
    if (random.chance(REBUILDS)) {
      const cut = Math.floor(random.between(0, tasks.length));
      const whims = new Map(
        [...wants.of.keys()].map((operation) => [operation, Math.round(random.between(0, 2))]),
      );
      const style = { ...random.pick(STYLES)!, whims };
      if (
        search.standing.length === 0
          ? search.attempt(tasks.slice(0, cut), style)
          : search.build(style, search.standing)
      )
        stale = 0;
      continue;
    }
    const changed = anyMove(search, random);
    if (changed && search.attempt(changed)) stale = 0;
  }
  joinRuns(search, search.effort + mostEffort / 4);
  mendScraps(search, search.effort + mostEffort / 4);
}
