import type { EventType, LoggedEvent } from '@shiftloop/plant';
import type { Sql } from '../database/sql';

/** Numbers are far quicker to read than times. They keep other names, or ORDER BY would miss its index. */
export const KEY_COLUMNS = `position::float8 AS number, source, id, type, round(date_part('epoch', time) * 1000) AS ms`;
export const COLUMNS = `${KEY_COLUMNS}, data, origin`;

export async function selectEvents<T extends EventType = EventType>(
  database: Sql,
  condition: string,
  parameters: unknown[],
  columns = COLUMNS,
): Promise<LoggedEvent<T>[]> {
  const rows = await database.query<{ number: number; ms: number }[]>(
    `SELECT ${columns} FROM events WHERE ${condition}`,
    parameters,
  );
  return rows.map(({ number, ms, ...rest }) =>
    Object.assign(rest, { position: number, time: ms }),
  ) as LoggedEvent<T>[];
}
