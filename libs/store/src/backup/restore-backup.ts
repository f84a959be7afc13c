import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { escapeIdentifier } from 'pg';
import type { DataSource, EntityManager } from 'typeorm';
import { Schema } from '../database/schema';
import type { Sql } from '../database/sql';
import {
  type BackupSummary,
  type Header,
  type Heading,
  isGzipped,
  type Row,
} from './backup-format';
import { allTables, columnsOf, ownTables, prepareForCopying } from './catalogue';
import { DamagedBackup, fromLaterRelease, readBackup } from './read-backup';

/** Postgres's codes for a value that does not fit its type, and for a broken constraint. */
const BAD_DATA = /^2[23]/;

/**
 * Builds the schema that the backup was taken from, fills it, and migrates it as an upgrade would, all
 * in one transaction. Open the database without migrating it. `head` is the start of `input`.
 */
export function restoreBackup(
  database: DataSource,
  { head, input }: { head: Buffer; input: Readable },
): Promise<BackupSummary> {
  return database.transaction('READ COMMITTED', async (transaction) => {
    await prepareForCopying(transaction);
    const schema = await Schema.lock(transaction);
    const summary: BackupSummary = { takenAt: '', rows: {} };
    let tables: string[] = [];
    let insert = (_: Row[]): Promise<void> => Promise.reject(new DamagedBackup('rows come first'));

    const bytes = isGzipped(head) ? pipeline(input, createGunzip(), () => undefined) : input;
    for await (const part of readBackup(bytes)) {
      if ('header' in part) {
        summary.takenAt = part.header.takenAt;
        tables = await makeRoom(transaction, schema, part.header);
      } else if ('heading' in part) {
        const { table } = part.heading;
        if (!tables.includes(table)) throw new DamagedBackup('it has an unknown table');
        const statement = await prepareTable(transaction, part.heading);
        summary.rows[table] = 0;
        insert = async (rows) => {
          await transaction.query(statement, [JSON.stringify(rows)]).catch(blameBackup);
          summary.rows[table]! += rows.length;
        };
      } else await insert(part.rows);
    }
    await schema.migrate();
    // Without statistics, Postgres would plan the first reads as for empty tables.
    await transaction.query(
      `ANALYZE ${(await ownTables(transaction)).map(escapeIdentifier).join()}`,
    );
    return summary;
  });
}

/** Gives the tables that the backup may fill. */
async function makeRoom(
  transaction: EntityManager,
  schema: Schema,
  header: Header,
): Promise<string[]> {
  if (header.migrations.some((name) => !schema.known.includes(name)))
    throw fromLaterRelease(header);
  const own = schema.applied.length > 0 ? await ownTables(transaction) : [];
  const refuseRows = async (): Promise<void> => {
    for (const table of own)
      if (
        (await transaction.query<unknown[]>(`SELECT FROM ${escapeIdentifier(table)} LIMIT 1`))
          .length > 0
      )
        throw new Error(
          `this database is not empty (it has ${table}): restore into a new database or --data-dir`,
        );
  };
  // Once before the lock, so that a restore into a live database by mistake holds nothing up.
  await refuseRows();
  if (own.length > 0)
    await transaction.query(`LOCK ${own.map(escapeIdentifier).join()} IN EXCLUSIVE MODE`);
  await refuseRows();
  if (schema.applied.some((name) => !header.migrations.includes(name)))
    throw new Error(
      "this database has newer tables than the backup's: restore into a database or --data-dir that Shiftloop has not yet used",
    );
  const before = await allTables(transaction);
  await schema.migrate(header.migrations);
  return (await allTables(transaction)).filter(
    (name) => own.includes(name) || !before.includes(name),
  );
}

/** Sets its sequences, and gives the statement that inserts a JSON array of rows. */
async function prepareTable(sql: Sql, { table, columns, sequences }: Heading): Promise<string> {
  const present = await columnsOf(sql, table);
  const values: string[] = [];
  for (const [index, name] of columns.entries()) {
    const column = present.find((one) => one.name === name);
    if (!column) throw new DamagedBackup(`${table} has an unknown column`);
    values.push(`(line->>${index})::${column.type}`);
    if (Object.hasOwn(sequences, name))
      await sql
        .query('SELECT setval($1, $2)', [column.sequence, sequences[name]])
        .catch(blameBackup);
  }
  return `INSERT INTO ${escapeIdentifier(table)} (${columns.map(escapeIdentifier).join()}) OVERRIDING SYSTEM VALUE
    SELECT ${values.join()} FROM jsonb_array_elements($1) AS line`;
}

function blameBackup(error: NodeJS.ErrnoException): never {
  throw BAD_DATA.test(error.code ?? '') ? new DamagedBackup(error.message) : error;
}
