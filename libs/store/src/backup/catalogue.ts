import type { EntityManager } from 'typeorm';
import type { Sql } from '../database/sql';

export interface Column {
  name: string;
  type: string;
  /** Quoted as SQL needs it. */
  sequence: string | null;
}

/** Those of other applications too. */
export async function allTables(sql: Sql): Promise<string[]> {
  const rows = await sql.query<{ name: string }[]>(
    'SELECT tablename AS name FROM pg_tables WHERE schemaname = current_schema()',
  );
  return rows.map(({ name }) => name);
}

/** The tables of the entities, as far as the database has them yet. */
export async function ownTables(manager: EntityManager): Promise<string[]> {
  const present = await allTables(manager);
  return manager.dataSource.entityMetadatas
    .map(({ tableName }) => tableName)
    .filter((name) => present.includes(name));
}

export function columnsOf(sql: Sql, table: string): Promise<Column[]> {
  return sql.query<Column[]>(
    `SELECT attname AS name, format_type(atttypid, atttypmod) AS type, pg_get_serial_sequence(quote_ident($1), attname) AS sequence
     FROM pg_attribute WHERE attrelid = quote_ident($1)::regclass AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
     ORDER BY attnum`,
    [table],
  );
}

/** Whatever the server's settings, values keep their exact text, and a slow disk or pipe is waited for. */
export async function prepareForCopying(transaction: Sql): Promise<void> {
  await transaction.query(
    `SET LOCAL TimeZone = UTC; SET LOCAL IntervalStyle = postgres; SET LOCAL bytea_output = hex;
     SET LOCAL extra_float_digits = 3; SET LOCAL row_security = off;
     SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0`,
  );
}
