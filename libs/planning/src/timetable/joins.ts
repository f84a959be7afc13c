import { keyOf } from '@shiftloop/plant';
import type { Search } from './search';
import { lengthOf } from './shift';
import { type Task, freed, isMovable } from './task';

/** Two places in the list of tasks. */
type Pair = [first: number, second: number];
type Side = 0 | 1;
const SIDES: Side[] = [0, 1];

export function joinedTasks(task: Task, other: Task): Task {
  return {
    ...freed(task),
    units: task.units + other.units,
    mayLeavePiece: task.mayLeavePiece || other.mayLeavePiece,
  };
}

/** Makes one run of two wherever that does no harm. */
export function joinRuns(search: Search, mostEffort: number): void {
  const join = (pairs: Pair[], crews: Side[]): boolean =>
    SIDES.flatMap((place) =>
      crews.map((crew) => joined(search.best.tasks, pairs, place, crew)),
    ).some((tasks) => search.attempt(tasks));
  const isSameCrew = (pair: Pair): boolean =>
    new Set(pair.map((index) => crewKey(search.best.tasks[index]!))).size === 1;
  const goesStraightOn = ([first, second]: Pair): boolean =>
    search.best.placements[first]!.to === search.best.placements[second]!.from &&
    isSameCrew([first, second]);

  // Those that continue each other can mostly be joined all at once.
  const straight = neighbours(search.best).filter(goesStraightOn);
  if (straight.length > 0) join(straight, [0]);
  for (const suits of [goesStraightOn, (pair: Pair): boolean => !goesStraightOn(pair)])
    for (let index = 0; search.effort < mostEffort;) {
      const pair = neighbours(search.best).filter(suits)[index];
      if (!pair) break;
      if (!join([pair], isSameCrew(pair) ? [0] : SIDES)) index++;
    }
}

function crewKey({ crew }: Task): string {
  return keyOf(...crew.toSorted());
}

/** Tasks of one operation that follow each other on a machine, or without one in the same hands. Two that were issued stay two. */
function neighbours({ tasks, placements }: Search['best']): Pair[] {
  const last = new Map<string, number>();
  return tasks.flatMap((task, index): Pair[] => {
    if (task.onlySetsUp || !isMovable(task) || lengthOf(placements[index]!) === 0) return [];
    const key = keyOf(task.operation, task.machine ?? crewKey(task));
    const before = last.get(key);
    last.set(key, index);
    return before === undefined || (task.standing && tasks[before]!.standing)
      ? []
      : [[before, index]];
  });
}

/** Each pair becomes one task, at the place of one of the two and with the crew of one of them. */
function joined(tasks: Task[], pairs: Pair[], place: Side, crew: Side): Task[] {
  const rest: (Task | undefined)[] = [...tasks];
  for (const pair of place === 0 ? pairs.toReversed() : pairs) {
    const both = pair.map((index) => rest[index]!) as [Task, Task];
    for (const index of pair) rest[index] = undefined;
    rest[pair[place]] = {
      ...joinedTasks(...both),
      crew: both[crew].crew,
      notBefore: both[0].notBefore,
    };
  }
  return rest.filter((task) => task !== undefined);
}
