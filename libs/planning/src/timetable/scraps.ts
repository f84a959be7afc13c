import { type Progression, msPerUnit } from '../problem/runs';
import type { Search } from './search';
import { SCRAP_MS, lengthOf } from './shift';
import { LEFTOVERS, type Style } from './style';
import { type Task, freed, isMovable, scrapsOf } from './task';
import { unitsToBegin } from './wants';

const WITHOUT_SCRAPS: Style = { ...LEFTOVERS, allowsScraps: false };

/** Makes each scrap longer with work of later periods, or leaves it out, wherever that does no harm. */
export function mendScraps(search: Search, mostEffort: number): void {
  for (let nth = 0; search.effort < mostEffort;) {
    const { tasks, placements } = search.best;
    const scrap = placements.flatMap((placement, index) =>
      isMovable(placement.task)
        ? scrapsOf(search.shift, placement).map((run) => ({ index, run }))
        : [],
    )[nth];
    if (!scrap) return;
    const lists = remedies(search, scrap.index, scrap.run).map((own) =>
      tasks.toSpliced(scrap.index, 1, ...own),
    );
    if (!lists.some((list) => search.attempt(list, WITHOUT_SCRAPS))) nth++;
  }
}

/** What could take the place of a task that has a scrap. */
function remedies(
  { shift, wants, timeline, best }: Search,
  index: number,
  scrap: Progression,
): Task[][] {
  const { runs, from } = best.placements[index]!;
  const task = { ...freed(best.tasks[index]!), notBefore: from };
  const operation = shift.operations[task.operation]!;
  const { units = 0, ahead = 0 } = wants.of.get(task.operation) ?? {};
  const lacking = unitsToBegin(
    operation,
    SCRAP_MS / msPerUnit(operation, task.machine) - lengthOf(scrap.units),
  );
  const spare = units + ahead - timeline.begun[task.operation]!;
  const longer = spare > 1e-6 ? [[{ ...task, units: task.units + Math.min(lacking, spare) }]] : [];
  if (runs.length === 1) return [...longer, []];
  return scrap === runs[0]
    ? [[{ ...task, notBefore: runs[1]!.from }]]
    : [...longer, [{ ...task, until: scrap.from, mayLeavePiece: false }]];
}
