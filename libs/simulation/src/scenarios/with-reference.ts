import { computeReference, type Decider, usesReference } from '@shiftloop/planning';
import {
  batchOn,
  canonicalJson,
  catalogueOf,
  ensure,
  formatInstant,
  HOUR,
  type LoggedEvent,
  type PlantDefinition,
  type PlantEvent,
  type Reference,
  stateAt,
} from '@shiftloop/plant';
import type { Script } from './script';

/** A reference can take minutes, and all seeds and policies of a plant share one. */
const references = new Map<string, Promise<Reference>>();

/** Adds the plant's reference schedule to a script, for the demand that is known at its start. */
export async function withReference(
  script: Script,
  plant: PlantDefinition,
  startOnIt: boolean,
  decider: Decider,
): Promise<Script> {
  if (!usesReference(plant) && !startOnIt && !plant.control.reference) return script;
  const start = script.periods[0]!.from;
  const known = script.events
    .filter(({ time }) => time <= start)
    .map((event, index): LoggedEvent => ({ ...event, position: index + 1 }));
  const key = canonicalJson([
    { ...plant, control: plant.control.reference },
    known.filter(({ type }) => type === 'demand.forecast'),
  ]);
  const reference = await ensure(references, key, () =>
    computeReference(stateAt(plant, known, start), decider),
  );

  const facts = [
    { type: 'reference.computed', time: start, data: reference },
    ...(startOnIt ? inPhase(plant, reference, start) : []),
  ];
  const events = facts.map(
    (fact, index) => ({ ...fact, source: 'simulation', id: `reference ${index}` }) as PlantEvent,
  );
  return { ...script, events: [...events, ...script.events].sort((a, b) => a.time - b.time) };
}

/** The facts that put a plant where the reference is at the end of a cycle. */
function inPhase(
  plant: PlantDefinition,
  { batches, materials, cycleHours }: Reference,
  start: number,
): Pick<PlantEvent, 'type' | 'time' | 'data'>[] {
  const running = batches.filter(
    ({ operation, machine, atHour }) =>
      atHour + batchOn(catalogueOf(plant).operations.get(operation)!, machine)!.hours > cycleHours,
  );
  return [
    ...running.map(({ machine, operation, size, atHour }) => ({
      type: 'batch.started' as const,
      time: start - (cycleHours - atHour) * HOUR,
      data: { machine, operation, size },
    })),
    ...materials.flatMap(({ id: material, stock, backlog }) => [
      { type: 'stock.counted' as const, time: start, data: { material, quantity: stock.at(-1)! } },
      {
        type: 'order.placed' as const,
        time: start,
        data: {
          order: `opening ${material}`,
          material,
          quantity: backlog.at(-1)!,
          due: formatInstant(start),
        },
      },
    ]),
  ];
}
