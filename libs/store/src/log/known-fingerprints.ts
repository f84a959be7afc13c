import { type EventKey, keyOf } from '@shiftloop/plant';
import { textArray } from '../database/arrays';
import type { EventRow } from '../database/entities';
import type { Sql } from '../database/sql';

interface Keyed {
  plant: string;
  event: EventKey;
}

export function keyColumns(entries: Keyed[]): Buffer[] {
  return [
    entries.map(({ plant }) => plant),
    entries.map(({ event }) => event.source),
    entries.map(({ event }) => event.id),
  ].map(textArray);
}

/** By plant, source and id, the fingerprints of those events that are in the log. */
export async function knownFingerprints(sql: Sql, events: Keyed[]): Promise<Map<string, string>> {
  if (events.length === 0) return new Map();
  // LATERAL with LIMIT makes it one index look-up for each key, whatever the statistics say.
  const rows = await sql.query<Pick<EventRow, 'plant' | 'source' | 'id' | 'fingerprint'>[]>(
    `SELECT key.*, fingerprint FROM unnest($1::text[], $2::text[], $3::text[]) AS key (plant, source, id),
     LATERAL (SELECT fingerprint FROM events WHERE plant = key.plant AND source = key.source AND id = key.id LIMIT 1) known`,
    keyColumns(events),
  );
  return new Map(
    rows.map(({ plant, source, id, fingerprint }) => [keyOf(plant, source, id), fingerprint]),
  );
}
