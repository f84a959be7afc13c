import { HOUR, parseInstant, type PlantState, type Reference } from '@shiftloop/plant';
import type { ReferenceTarget, TerminalCondition } from './batch-problem';
import { indexById } from './operations';
import type { Problem } from './problem';
import { plantPrintOf } from './regular-demand';

type Parts = Pick<Problem, 'periods' | 'materials' | 'machines' | 'tasks' | 'slots' | 'given'>;

export const RELAXED = 'the terminal region cannot be reached within the horizon, so it is relaxed';

/** How the end of the horizon is valued, and what a plan has to say about it. */
export function terminalConditionOf(
  { definition, reference }: PlantState,
  problem: Parts,
): { terminal: TerminalCondition; notes: string[] } {
  const kind = definition.control.terminal ?? 'none';
  if (kind === 'none' || kind === 'end-value') return { terminal: { kind }, notes: [] };
  const without = (...notes: string[]): ReturnType<typeof terminalConditionOf> => ({
    terminal: { kind: 'none' },
    notes,
  });
  if (reference?.plantPrint !== plantPrintOf(definition))
    return without('no reference schedule exists yet, so the terminal conditions are relaxed');
  if (reference.costPerHour === undefined) return without(...reference.notes);

  const cycleMs = reference.cycleHours * HOUR;
  const end = problem.periods.at(-1)!.to;
  const cycleStart =
    end - 1 - ((((end - 1 - parseInstant(reference.origin)) % cycleMs) + cycleMs) % cycleMs);
  const step = reference.stepEnds.findIndex((hour) => Math.round(hour * HOUR) === end - cycleStart);
  if (step < 0)
    return without(
      "the horizon ends outside the reference's steps, so the terminal conditions are relaxed",
    );

  const indices = indexById(problem.materials);
  const materials = reference.materials.map(
    ({ id, margin, stock, backlog, headroom = Infinity }) => {
      const material = indices.get(id)!;
      const { maxSale, demand } = problem.materials[material]!;
      return {
        material,
        margin,
        headroom,
        stock: stock[step]!,
        backlog: backlog[step]!,
        isProduct: margin > 0 || maxSale > 0 || demand.some(Boolean),
      };
    },
  );
  const batches = crossingBatches(definition, reference, problem, [
    cycleStart - cycleMs,
    cycleStart,
  ]);
  return {
    terminal: { kind, batches, materials, cyclePeriods: reference.stepEnds.length },
    notes: [...reference.notes, ...(batches ? [] : [RELAXED])],
  };
}

/** Undefined if one of the reference's batches across the horizon's end has no slot. */
function crossingBatches(
  plant: PlantState['definition'],
  reference: Reference,
  problem: Parts,
  cycleStarts: number[],
): ReferenceTarget['batches'] {
  const { periods, slots, tasks, machines, given } = problem;
  const end = periods.at(-1)!.to;
  const found: { slot: number; size: number }[] = [];
  for (const { machine, operation, atHour, size } of reference.batches) {
    const { hours } = plant.operations
      .find(({ id }) => id === operation)!
      .batches!.find((batch) => batch.machine === machine)!;
    const from = cycleStarts
      .map((start) => start + Math.round(atHour * HOUR))
      .find((time) => time < end && time + hours * HOUR > end);
    if (
      from === undefined ||
      given.some((batch) => machines[batch.machine]!.id === machine && batch.last >= periods.length)
    )
      continue;
    const slot = slots.findIndex(
      (one) =>
        !one.hold &&
        tasks[one.task]!.id === operation &&
        machines[one.machine]!.id === machine &&
        periods[one.period]!.from === from,
    );
    if (slot < 0) return undefined;
    found.push({ slot, size });
  }
  return found;
}
