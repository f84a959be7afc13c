import {
  type Availability,
  batchOn,
  calendarOf,
  catalogueOf,
  holdableOutputs,
  HOUR,
  makesPieces,
  operatorsOf,
  overlap,
  type Period,
  type PlantDefinition,
  type PlantState,
  runningBatches,
} from '@shiftloop/plant';
import type { BatchSlot, GivenBatch, Task } from './batch-problem';
import { flowsOf, indexById } from './operations';
import type { Material, OpenRun, Problem } from './problem';
import { restOfPiece } from './runs';

export function tasksOf(plant: PlantDefinition): Task[] {
  const skills = indexById(plant.skills);
  const materials = indexById(plant.materials);
  return plant.operations
    .filter(({ batches }) => batches)
    .map((operation) => ({
      id: operation.id,
      skill: skills.get(operation.skill) ?? plant.skills.length,
      operators: operatorsOf(operation),
      unitCost: operation.unitCost,
      holdable: operation.holdable ?? false,
      isWhole: makesPieces(plant, operation),
      unattended: operation.unattended ?? false,
      ...flowsOf(operation, materials, 1),
    }));
}

/** The period at whose end something that is due at a time is there. */
function periodOf(periods: Period[], due: number): number {
  const period = periods.findIndex(({ to }) => to >= due);
  return period < 0 ? periods.length : period;
}

/** What is still in its machine at the horizon's end comes like a delivery, at the start of the next stage. */
export function addBatchOutputs(state: PlantState, periods: Period[], materials: Material[]): void {
  const indices = indexById(materials);
  for (const { outputs } of runningBatches(state).values())
    for (const { material: id, quantity, due } of outputs) {
      const material = materials[indices.get(id) ?? -1];
      const stage = periodOf(periods, due);
      if (!material) continue;
      if (stage < periods.length) material.batchOutputs[stage]! += quantity;
      else {
        material.deliveries.push({ time: due, quantity, stage });
        if (stage < material.arrivals.length) material.arrivals[stage]! += quantity;
      }
    }
}

/** The batches that are under way or have just ended. */
export function givenBatches(state: PlantState, tasks: Task[], periods: Period[]): GivenBatch[] {
  const taskIndex = indexById(tasks);
  const running = runningBatches(state);
  return state.definition.machines.flatMap(({ id }, machine): GivenBatch[] => {
    const batch = running.get(id);
    const { finished } = state.machines.get(id)!;
    // A redefinition can drop a batch's operation. It still takes its machine.
    const task = taskIndex.get((batch ?? finished)?.operation) ?? -1;
    if (batch)
      return [
        {
          task,
          machine,
          last: periodOf(periods, batch.due),
          size: batch.size,
          needsOperators: !batch.held && task >= 0,
        },
      ];
    return finished && finished.at >= state.lastPeriodEnd
      ? [{ task, machine, last: -1, size: finished.size, needsOperators: false }]
      : [];
  });
}

/** Every start at which a batch can run to its end without closed time, downtime or another batch. */
export function slotsOf(
  state: PlantState,
  tasks: Task[],
  periods: Period[],
  given: GivenBatch[],
  availability: Availability,
): BatchSlot[] {
  const plant = state.definition;
  const [machines, materials] = [indexById(plant.machines), indexById(plant.materials)];
  const busyUntil = new Map(given.map(({ machine, last }) => [machine, last]));

  return tasks.flatMap(({ id, inputs, holdable, isWhole, unattended }, task) => {
    const operation = catalogueOf(plant).operations.get(id)!;
    return operation.batches!.flatMap(({ machine: machineId, hours, min, max, startCost }) => {
      const machine = machines.get(machineId)!;
      const outages = availability.outagesOf(machineId);
      const isFree = (from: number, to: number): boolean =>
        !outages.some((outage) => overlap(outage, { from, to }));
      const held = holdableOutputs(operation, machineId).map(({ material, share }) => ({
        material: materials.get(material)!,
        perHour: share,
      }));
      const mayHold =
        holdable && held.some(({ material }) => plant.materials[material]!.maxStock !== undefined);

      return periods.flatMap(({ from, to }, period): BatchSlot[] => {
        if (from === to || period <= (busyUntil.get(machine) ?? -1)) return [];
        const place = { task, machine, period };
        const slots: BatchSlot[] = [];
        const span = spanOf(plant, from, hours, unattended);
        const end = Math.max(span?.at(-1)!.to ?? 0, from + Math.round(hours * HOUR));
        if (span && isFree(from, end)) {
          const outputs = Object.entries(operation.outputs).map(([material, output]) => {
            const { share, afterHours = batchOn(operation, machineId)!.hours } =
              typeof output === 'number' ? { share: output } : output;
            return {
              material: materials.get(material)!,
              perHour: share,
              period: period + periodOf(span, from + Math.round(afterHours * HOUR)),
            };
          });
          slots.push({
            ...place,
            last: period + span.length - 1,
            to: end,
            min: isWhole ? Math.ceil(min) : min,
            max: isWhole ? Math.floor(max) : max,
            startCost,
            hold: false,
            inputs,
            outputs,
          });
        }
        if (mayHold && isFree(from, to)) {
          slots.push({
            ...place,
            last: period,
            to,
            min: 0,
            max,
            startCost: 0,
            hold: true,
            inputs: held,
            outputs: held.map((flow) => ({ ...flow, period })),
          });
        }
        return slots;
      });
    });
  });
}

/** The periods that some hours from a start take up, unless the plant closes on a batch that must be attended. */
function spanOf(
  plant: PlantDefinition,
  from: number,
  hours: number,
  unattended: boolean,
): Period[] | undefined {
  const span: Period[] = [];
  const end = from + Math.round(hours * HOUR);
  for (const period of calendarOf(plant).periodsFrom(from)) {
    if (period.from > (span.at(-1)?.to ?? from) && !unattended) return undefined;
    if (period.from >= end) return span;
    span.push(period);
    if (period.to >= end) return span;
  }
  return undefined;
}

/** Not while its operators have their break, nor on a machine that holds an unfinished piece. */
export function canStart(
  { period, machine }: BatchSlot,
  { operators }: Task,
  openHours: number[],
  { openRuns, operations }: Pick<Problem, 'openRuns' | 'operations'>,
): boolean {
  const holdsPiece = (run: OpenRun): boolean =>
    run.machine === machine && restOfPiece(operations[run.operation]!, run.done) > 0;
  return (
    (operators === 0 || openHours[period]! > 0) && !(period === 0 && openRuns.some(holdsPiece))
  );
}
