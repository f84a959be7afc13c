import { addTo } from '@shiftloop/plant';
import { makersOf } from '../problem/operations';
import type { Booking, Problem } from '../problem/problem';
import { Board } from './board';
import type { Quota } from './quota';

const MOST_ATTEMPTS = 12;

/**
 * Gives the first period's hours their times, people and machines. Packing is greedy, so when
 * something is left over it is tried again with that operation placed sooner.
 */
export function timetable(problem: Problem, quota: Quota): Booking[] {
  const stages = stagesOf(problem);
  const priorities = new Map(
    problem.operations.map(({ machines }, index) => [
      index,
      machines.length > 0 ? 1 / machines.length : 0,
    ]),
  );
  let best: Board | undefined;

  for (let attempt = 0; attempt < MOST_ATTEMPTS && best?.unplacedMs !== 0; attempt++) {
    const board = new Board(problem, quota, attempt % 2 === 0 ? 'longest' : 'earliest');
    const order = [...priorities.keys()].sort(
      (a, b) => stages[a]! - stages[b]! || priorities.get(b)! - priorities.get(a)!,
    );
    for (const operation of order) board.placeOperation(operation);
    board.placeTraining();

    if (!best || board.unplacedMs < best.unplacedMs) best = board;
    if (attempt % 2 === 0) continue;
    for (const [operation, ms] of board.unplaced) if (ms > 0) addTo(priorities, operation, attempt);
  }
  return best!.bookings;
}

/** How many operations come before each one in its longest chain of supply. */
function stagesOf({ operations }: Problem): number[] {
  const makers = makersOf(operations);
  const stages: number[] = [];
  for (const { inputs } of operations) {
    const suppliers = inputs.flatMap(({ material }) => makers.get(material) ?? []);
    stages.push(Math.max(0, ...suppliers.map((supplier) => (stages[supplier] ?? -1) + 1)));
  }
  return stages;
}
