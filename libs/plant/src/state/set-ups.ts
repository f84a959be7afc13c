import { catalogueOf } from '../definition/catalogue';
import type { MachineDefinition } from '../definition/machine-definition';
import type { PlantDefinition } from '../definition/plant-definition';
import { familyOf, type OperationDefinition } from '../definition/production-definition';
import { clip, hoursIn } from '../time/intervals';
import type { WorkDone } from './issued-work';
import type { PlantState, SetUp } from './plant-state';

/** What a machine with some set-up still needs before an operation can run on it. */
export function hoursToSetUp(
  { changeovers }: Pick<MachineDefinition, 'changeovers'>,
  setUp: Pick<SetUp, 'family' | 'hoursLeft'> | undefined,
  operation: Pick<OperationDefinition, 'id' | 'family' | 'setupHours'>,
): number {
  const family = familyOf(operation);
  if (setUp?.family === family) return setUp.hoursLeft;
  const entry = changeovers?.find(({ from, to }) => from === setUp?.family && to === family);
  return entry?.hours ?? operation.setupHours ?? 0;
}

/** `setUpFor` may also name an operation, which stands for its family. */
export function openingFamily(
  plant: PlantDefinition,
  { setUpFor }: MachineDefinition,
): string | undefined {
  const operation = catalogueOf(plant).operations.get(setUpFor ?? '');
  const isFamily = (): boolean => plant.operations.some((one) => familyOf(one) === setUpFor);
  return operation && !isFamily() ? familyOf(operation) : setUpFor;
}

/** The set-ups that issued work has changed since they were last reported, and what the changes cost. */
export function followSetUps(
  state: PlantState,
  work: WorkDone[],
): { setUps: Map<string, SetUp>; setUpCost: number } {
  const { operations, machines } = catalogueOf(state.definition);
  const setUps = new Map<string, SetUp>();
  let setUpCost = 0;
  const begun = work.filter(({ intervals }) => intervals.length > 0);
  for (const { action, intervals } of begun.sort(
    (a, b) => a.intervals[0]!.from - b.intervals[0]!.from,
  )) {
    if (action.type !== 'setup' && action.type !== 'produce') continue;
    const [machine, operation] = [
      machines.get(action.machine ?? ''),
      operations.get(action.operation),
    ];
    if (!machine || !operation) continue;
    const before = setUps.get(machine.id) ?? state.machines.get(machine.id)!.setUp;
    const times = clip(intervals, { from: before?.at ?? 0, to: Infinity });
    if (times.length === 0) continue;
    const left =
      action.type === 'setup' ? hoursToSetUp(machine, before, operation) - hoursIn(times) : 0;
    const family = familyOf(operation);
    if (before?.family !== family) setUpCost += operation.setupCost ?? 0;
    setUps.set(machine.id, { family, hoursLeft: left > 1e-6 ? left : 0, at: times.at(-1)!.to });
  }
  return { setUps, setUpCost };
}
