import type { Random } from '@shiftloop/plant';
import { fit } from '../fit';
import { freeFrom } from '../rules/people';
import type { Search } from '../search';
import type { Placement, Task } from '../task';
import { Timeline } from '../timeline';
import { JobShop } from './job-shop';
import { TabuSearch } from './tabu-search';

/** Moves without a gain, for each pair of operations that hand on pieces or lots towards one late order. */
const PATIENCE = 150;
/** With fewer such operations the other moves do as well. */
const FEWEST_OPERATIONS = 3;

/** Finishes the most urgent of the late orders sooner, where many steps have to follow each other. */
export function shortenCriticalPath(search: Search, random: Random, deadline: number): void {
  const { shift, best, wants } = search;
  const hasLots = [...wants.of.keys()].some((operation) => shift.operations[operation]!.lot > 0);
  if (
    !best.loss.isLate ||
    !hasLots ||
    best.tasks.some(({ standing }) => standing?.pin !== undefined)
  )
    return;
  const shop = new JobShop(search);
  const depth = shop.depth();
  if (depth < FEWEST_OPERATIONS) return;
  const { graph } = shop;
  const before = graph.lateness;
  new TabuSearch(graph, random).run({
    bound: shop.bound,
    patience: PATIENCE * depth ** 2,
    deadline,
  });
  if (graph.lateness < before || best.loss.unplacedMs > 0)
    search.attempt(staffed(search, shop.tasksInOrder()));
}

/** Gives each task on a machine the people who can start it soonest, and of those the ones who were there last. */
function staffed({ shift }: Search, tasks: Task[]): Task[] {
  const timeline = new Timeline(shift);
  const lastOn = new Map<number, number[]>();
  const used = new Set<number>();
  return tasks.flatMap((task) => {
    const { machine, operation } = task;
    const { people } = shift.operations[operation]!;
    const placementWith = (crew: number[]): Placement | undefined =>
      fit(timeline, { ...task, crew });
    const lengthOfCrew = Math.max(1, Math.ceil(people));
    const byTime = shift
      .staffOf(operation)
      .toSorted(
        (a, b) =>
          freeFrom(timeline.duties[a]!, people || 1) - freeFrom(timeline.duties[b]!, people || 1),
      );
    const unused = byTime.filter((worker) => !used.has(worker));
    const crews =
      machine === undefined
        ? [task.crew]
        : [lastOn.get(machine) ?? [], unused, byTime].map((some) =>
            some.filter((worker) => byTime.includes(worker)).slice(0, lengthOfCrew),
          );
    const [placement] = crews
      .flatMap((crew) => placementWith(crew) ?? [])
      .sort((a, b) => b.progress - a.progress || a.to - b.to);
    if (!placement) return [];
    timeline.push(placement);
    if (machine !== undefined) lastOn.set(machine, placement.task.crew);
    for (const worker of placement.task.crew) used.add(worker);
    return placement.task;
  });
}
