import { addTo, groupBy, HOUR, keyOf, MINUTE, sumOf } from '@shiftloop/plant';
import { hoursOf } from '../course/allocation';
import { missedDeadlines } from '../course/missed-deadlines';
import { byUrgencyAndSupply, depthsOf } from '../course/sequence';
import type { Flow } from '../problem/batch-problem';
import { inputsOf } from '../problem/operations';
import type { Booking, Problem } from '../problem/problem';
import { Board } from './board';
import type { Quota } from './quota';

/**
 * For each attempt, the rounds in which an operation's hours are placed. With several, a worker
 * alternates between suppliers, so that those who need both are not kept waiting.
 */
const ROUNDS = [1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4, 4];

/** Tried after those, as long as an order would miss its date. */
const MORE_ROUNDS = [6, 6, 8, 8, 16, 16];
/** No attempt is begun once this many runs have been placed in all. */
const MOST_RUNS = 500;
/** Time that an order needs for its date counts this many times. */
const FOR_A_DATE = 10;
/** A timetable with one more change of task has to place this much more to be the better one. */
const CHANGE_OF_TASK_MS = 5 * MINUTE;

/**
 * Gives the first period's hours their times, people and machines. Packing is greedy, so when
 * something is left over it is tried again in other orders.
 */
export function timetable(problem: Problem, quota: Quota): Booking[] {
  const bookings = layOut(problem, quota);
  const missed = missedDeadlines(problem, bookings);
  const pinned = new Map([...quota.kept].filter(([standing]) => problem.standing[standing]!.pin));
  if (missed === 0 || pinned.size === quota.kept.size) return bookings;
  // What was issued gives way, if it takes the time that something due within the shift needs.
  const afresh = layOut(problem, { ...quota, kept: pinned });
  return missedDeadlines(problem, afresh) < missed - 1e-6 ? afresh : bookings;
}

function layOut(problem: Problem, quota: Quota): Booking[] {
  const depths = depthsOf(problem);
  const bySupply = byUrgencyAndSupply(problem);
  const urgencyOf = (operation: number): number => problem.operations[operation]!.urgency;
  const priorities = new Map(
    problem.operations.map(({ machines }, index) => [
      index,
      machines.length > 0 ? 1 / machines.length : 0,
    ]),
  );
  let best = { bookings: [] as Booking[], loss: Infinity, missed: 0 };
  let placed = 0;

  for (const [attempt, rounds] of [...ROUNDS, ...MORE_ROUNDS].entries()) {
    if (placed > MOST_RUNS || (attempt >= ROUNDS.length && best.missed === 0)) break;
    const board = new Board(
      problem,
      quota,
      attempt % 2 === 0 && rounds === 1 ? 'longest' : 'earliest',
    );
    const direction = attempt % 4 < 2 ? 1 : -1;
    const order = [...priorities.keys()].sort(
      (a, b) =>
        (attempt < 2 ? urgencyOf(a) - urgencyOf(b) : 0) ||
        depths[a]! - depths[b]! ||
        direction * (priorities.get(b)! - priorities.get(a)! || a - b),
    );
    board.placeRushes(bySupply);
    for (let round = 1; round <= rounds; round++) {
      for (const operation of order) board.placeOperation(operation, round / rounds);
    }
    board.placeTraining();
    placed += board.bookings.length;

    const bookings = joined(problem, board.bookings);
    const missed = board.overdueMs + board.missingMs;
    const loss = board.unplacedMs + FOR_A_DATE * missed + bookings.length * CHANGE_OF_TASK_MS;
    if (board.unplacedMs + board.overdueMs === 0 && rounds === 1) return bookings;
    if (loss < best.loss) best = { bookings, loss, missed };
    if (attempt % 4 === 3)
      for (const [operation, ms] of board.unplaced) addTo(priorities, operation, ms / HOUR);
  }
  return best.bookings;
}

/** Makes one booking of those that continue each other, but leaves standing ones as they are. */
function joined({ standing, operations, materials }: Problem, bookings: Booking[]): Booking[] {
  const fixed = new Set(standing);
  const running = bookings.flatMap(({ operation }) => operations[operation ?? -1] ?? []);
  const used = inputsOf(running);
  const made = new Set(running.flatMap(({ outputs }) => outputs.map(({ material }) => material)));
  const isStillComing = ({ material }: Flow): boolean =>
    made.has(material) || materials[material]!.deliveries.some(({ stage }) => stage === 0);
  // An even pace shifts goods in time a little, which only matters if they are used as they come.
  const mayEvenOut = ({ operation }: Booking): boolean => {
    const { inputs = [], outputs = [] } = operations[operation ?? -1] ?? {};
    return !inputs.some(isStillComing) && !outputs.some(({ material }) => used.has(material));
  };
  const tasks = groupBy(bookings, (one) =>
    keyOf(one.worker, one.skill, one.operation, one.machine, mayEvenOut(one) ? '' : one.pace),
  );
  return [...tasks.values()].flatMap((pieces) => {
    const whole: Booking[] = [];
    for (const piece of pieces.sort((a, b) => a.from - b.from)) {
      const last = whole.at(-1);
      if (last?.to === piece.from && !fixed.has(last) && !fixed.has(piece))
        whole[whole.length - 1] = continued(last, piece);
      else whole.push(piece);
    }
    return whole;
  });
}

function continued(first: Booking, second: Booking): Booking {
  const whole = { ...first, to: second.to };
  if (first.pace === second.pace) return whole;
  const worked = sumOf([first, second], (booking) => hoursOf(booking) * (booking.pace ?? 1));
  return { ...whole, pace: worked / hoursOf(whole) };
}
