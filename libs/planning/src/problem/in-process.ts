import { byId, type Interval, type PlantState, type UnreportedWork } from '@shiftloop/plant';
import { indexById } from './operations';
import type { Material, OpenRun, Operation } from './problem';
import { movedBy, movesTimes, outputOf } from './runs';

/** The open runs of the operations that the plan may use. */
export function openRunsOf(
  { definition }: PlantState,
  { openRuns }: UnreportedWork,
  operations: Operation[],
): OpenRun[] {
  if (openRuns.length === 0) return [];
  const [indices, machines] = [indexById(operations), indexById(definition.machines)];
  return openRuns.flatMap((run) => {
    const [operation, machine] = [indices.get(run.operation), machines.get(run.machine)];
    if (operation === undefined) return [];
    // A redefinition can take the machine from the operation.
    const suitable = operations[operation]!.machines;
    const suits =
      run.machine === undefined ? suitable.length === 0 : suitable.includes(machine ?? -1);
    return suits ? { operation, machine, done: run.done } : [];
  });
}

/** Adds the goods that are drying or cooling, and those in unfinished pieces, to their materials. */
export function addGoodsInProcess(
  materials: Material[],
  stages: Interval[],
  { maturing }: UnreportedWork,
  all: Operation[],
  unfinished: [material: number, quantity: number][],
): void {
  const operations = byId(maturing.length > 0 ? all : []);
  for (const stretch of maturing) {
    const operation = operations.get(stretch.operation);
    if (!operation) continue;
    const { isWhole, outputs, rate } = operation;
    const units = outputOf({ isWhole, lot: Number(isWhole), waitMs: 0 }, stretch);
    for (const { material, perHour } of outputs) {
      const moves = movesTimes(units, (stretch.good * perHour) / rate);
      materials[material]!.maturing.push(...moves);
      stages.forEach(({ to }, stage) => {
        materials[material]!.inProcess[stage]! +=
          movedBy(moves, to) - movedBy(moves, stages[stage - 1]?.to ?? 0);
      });
    }
  }
  for (const [material, quantity] of unfinished) materials[material]!.inProcess[0]! += quantity;
}
