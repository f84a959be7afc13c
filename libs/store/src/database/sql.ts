import type { EntityManager } from 'typeorm';

export type Sql = Pick<EntityManager, 'query'>;

/** An array as Postgres reads it. pg would escape each element by itself, which is several times slower. */
export function textArray(values: string[]): string {
  const quoted = /["\\]/.test(values.join(''))
    ? values.map((value) => value.replace(/["\\]/g, '\\$&'))
    : values;
  return values.length === 0 ? '{}' : `{"${quoted.join('","')}"}`;
}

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
