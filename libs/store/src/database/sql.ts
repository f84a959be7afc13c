import type { EntityManager } from 'typeorm';

export type Sql = Pick<EntityManager, 'query'>;

/**
 * Inserts any number of rows in one statement. Each column goes as one array, because a parameter
 * for each value would wrap the protocol's count at 65,535.
 */
export function insertRows<Row, Returned = never>(
  sql: Sql,
  table: string,
  columns: Record<string, [type: string, valueOf: (row: Row) => unknown]>,
  rows: readonly Row[],
  suffix = '',
): Promise<Returned[]> {
  if (rows.length === 0) return Promise.resolve([]);
  const definitions = Object.values(columns);
  const arrays = definitions.map(([type], index) => `$${index + 1}::${type}[]`);
  return sql.query<Returned[]>(
    `INSERT INTO ${table} (${Object.keys(columns).join(', ')}) SELECT * FROM unnest(${arrays.join(', ')}) ${suffix}`,
    definitions.map(([, valueOf]) => rows.map(valueOf)),
  );
}
