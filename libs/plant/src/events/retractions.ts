import { groupBy, keyOf } from '../collections';
import type { EventKey, PlantEvent } from './event-types';

type Retraction = Pick<PlantEvent<'event.retracted'>, 'source' | 'id' | 'data'>;

export function eventKey({ source, id }: EventKey): string {
  return keyOf(source, id);
}

/** The keys of the events that are retracted. Retracting a retraction restores its target. */
export function retractedKeys(retractions: readonly Retraction[]): Set<string> {
  const byTarget = groupBy(retractions, ({ data }) => eventKey(data));
  const ownKeys = new Set(retractions.map(eventKey));
  // Walking outwards from ordinary events never enters a cycle: a retraction has one target.
  const outwards = retractions.filter(({ data }) => !ownKeys.has(eventKey(data)));
  for (const retraction of outwards) outwards.push(...(byTarget.get(eventKey(retraction)) ?? []));

  const retracted = new Set<string>();
  for (const retraction of outwards.reverse()) {
    if (!retracted.has(eventKey(retraction))) retracted.add(eventKey(retraction.data));
  }
  return retracted;
}
