import type { Random } from '@shiftloop/plant';
import { joinedTasks } from './joins';
import type { Search } from './search';
import { freed, isMovable, shareAnything, type Task } from './task';

/** A change to the best list of tasks. Undefined if it does not apply to the task that was drawn. */
type Move = (search: Search, index: number, random: Random) => Task[] | undefined;

function without(tasks: Task[], index: number): Task[] {
  return tasks.toSpliced(index, 1);
}

function drawn(
  tasks: Task[],
  random: Random,
  suits: (task: Task, index: number) => boolean,
): number | undefined {
  return random.pick([...tasks.keys()].filter((index) => suits(tasks[index]!, index)));
}

/** Before or after another task of its machine or its people. */
const relocate: Move = ({ best: { tasks } }, index, random) => {
  const task = tasks[index]!;
  const other = drawn(tasks, random, (one) => one !== task && shareAnything(one, task));
  return other === undefined ? undefined : without(tasks, index).toSpliced(other, 0, freed(task));
};

const changeMachine: Move = ({ shift, best: { tasks } }, index, random) => {
  const task = tasks[index]!;
  const machine = random.pick(
    shift.operations[task.operation]!.machines.filter((one) => one !== task.machine),
  );
  const place = drawn(tasks, random, (one) => one === task || one.machine === machine)!;
  return machine === undefined
    ? undefined
    : without(tasks, index).toSpliced(place, 0, { ...freed(task), machine });
};

/** It goes to another person, who may give one of theirs in return. */
const changeHands: Move = ({ shift, best: { tasks } }, index, random) => {
  const task = tasks[index]!;
  const leaving = random.pick(task.crew);
  const joining = random.pick(
    shift.staffOf(task.operation).filter((worker) => !task.crew.includes(worker)),
  );
  if (leaving === undefined || joining === undefined) return undefined;
  const handed = (one: Task, from: number, to: number): Task => ({
    ...freed(one),
    crew: one.crew.map((worker) => (worker === from ? to : worker)),
  });
  const changed = tasks.with(index, handed(task, leaving, joining));
  const other = drawn(
    tasks,
    random,
    (one) =>
      isMovable(one) &&
      one.crew.includes(joining) &&
      !one.crew.includes(leaving) &&
      shift.staffOf(one.operation).includes(leaving),
  );
  return other === undefined || random.chance(0.4)
    ? changed
    : changed.with(other, handed(tasks[other]!, joining, leaving));
};

const merge: Move = ({ best: { tasks } }, index, random) => {
  const task = tasks[index]!;
  const other = drawn(
    tasks,
    random,
    (one) => one !== task && one.operation === task.operation && isMovable(one) && !one.onlySetsUp,
  );
  return other === undefined || task.onlySetsUp
    ? undefined
    : without(tasks.with(other, joinedTasks(tasks[other]!, task)), index);
};

/** It takes the work of its operation that has no place, and what that pushes out is handed out anew. */
const grow: Move = ({ wants, timeline, best: { tasks } }, index) => {
  const task = tasks[index]!;
  const missing = (wants.of.get(task.operation)?.units ?? 0) - timeline.begun[task.operation]!;
  return missing > 1e-6 && !task.onlySetsUp
    ? tasks.with(index, { ...freed(task), units: task.units + missing })
    : undefined;
};

/** It is handed out anew, after all the others. */
const drop: Move = ({ best: { tasks } }, index) => without(tasks, index);

const MOVES = [
  relocate,
  relocate,
  changeMachine,
  changeHands,
  changeHands,
  merge,
  merge,
  grow,
  drop,
];

export function anyMove(search: Search, random: Random): Task[] | undefined {
  const index = drawn(search.best.tasks, random, isMovable);
  return index === undefined ? undefined : random.pick(MOVES)!(search, index, random);
}
