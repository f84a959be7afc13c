import {
  fingerprintOf,
  keyOf,
  OWN_SOURCE,
  type PlantEvent,
  type WellFormed,
} from '@shiftloop/plant';
import type { Sql } from '../database/sql';
import { knownFingerprints } from '../log/known-fingerprints';

/** In place of the fingerprint of an event that has lost a name. A hash would give the name away to guessing. */
export const ERASED = 'erased';

export function erasureId(worker: string): string {
  return `erasure-${worker}`;
}

export function namedWorkersIn(event: PlantEvent): { id: string; name: string }[] {
  const workers =
    event.type === 'plant.defined'
      ? event.data.workers
      : event.type === 'worker.joined'
        ? [{ id: event.data.worker, name: event.data.name }]
        : [];
  return workers.flatMap(({ id, name }) => (name === undefined ? [] : { id, name }));
}

export function withoutNames(entry: WellFormed, isErased: (worker: string) => boolean): WellFormed {
  const { event } = entry;
  if (!namedWorkersIn(event).some(({ id }) => isErased(id))) return entry;
  const unnamed = <T extends { name?: string }>({ name, ...rest }: T): Omit<T, 'name'> => rest;
  if (event.type === 'worker.joined')
    return { ...entry, event: { ...event, data: unnamed(event.data) }, fingerprint: ERASED };
  const { data: plant } = event as PlantEvent<'plant.defined'>;
  const data = {
    ...plant,
    workers: plant.workers.map((one) => (isErased(one.id) ? unnamed(one) : one)),
  };
  return { ...entry, event: { ...event, data } as PlantEvent, fingerprint: fingerprintOf(data) };
}

/** Takes out of an entry the names that were erased before it came. Call it under the plants' locks. */
export async function nameFilter(
  sql: Sql,
  entries: WellFormed[],
): Promise<(entry: WellFormed) => WellFormed> {
  const erasures = await knownFingerprints(
    sql,
    entries.flatMap(({ plant, event }) =>
      namedWorkersIn(event).map(({ id }) => ({
        plant,
        event: { source: OWN_SOURCE, id: erasureId(id) },
      })),
    ),
  );
  return (entry) =>
    erasures.size === 0
      ? entry
      : withoutNames(entry, (worker) =>
          erasures.has(keyOf(entry.plant, OWN_SOURCE, erasureId(worker))),
        );
}
