import type { EventType, LoggedEvent } from '@shiftloop/plant';
import type { DataSource } from 'typeorm';
import type { EventRow } from '../database/entities';

export const COLUMNS = 'position, source, id, type, time, data';

export async function selectEvents<T extends EventType = EventType>(
  database: DataSource,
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
