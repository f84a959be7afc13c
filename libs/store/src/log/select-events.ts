import type { EventType, LoggedEvent } from '@shiftloop/plant';
import type { EventRow } from '../database/entities';
import type { Sql } from '../database/sql';

export const COLUMNS = 'position, source, id, type, time, data, origin';

export async function selectEvents<T extends EventType = EventType>(
  database: Sql,
  condition: string,
  parameters: unknown[],
  columns = COLUMNS,
): Promise<LoggedEvent<T>[]> {
  const rows = await database.query<EventRow[]>(
    `SELECT ${columns} FROM events WHERE ${condition}`,
    parameters,
  );
  return rows.map((row) => ({
    ...row,
    position: Number(row.position),
    time: row.time.getTime(),
  })) as unknown as LoggedEvent<T>[];
}
