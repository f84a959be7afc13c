import { createHash } from 'node:crypto';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { escapeIdentifier } from 'pg';
import type { DataSource } from 'typeorm';
import { SnapshotRow } from '../database/entities';
import { Schema } from '../database/schema';
import type { Sql } from '../database/sql';
import { type BackupSummary, FORMAT, type Header, type Heading, type Seal } from './backup-format';
import { columnsOf, ownTables, prepareForCopying } from './catalogue';

const PAGE = 1000;
/** A longer row, such as a plan, is fetched by itself, so that no page is large. */
const LONGEST_IN_PAGE = 16_384;

/** Writes everything as of one moment. It only reads, and holds up no writer. */
export function writeBackup(
  database: DataSource,
  output: Writable,
  { release, signal }: { release: string; signal?: AbortSignal },
): Promise<BackupSummary> {
  return database.transaction('REPEATABLE READ', async (transaction) => {
    await prepareForCopying(transaction);
    const takenAt = new Date().toISOString();
    const { applied: migrations } = await Schema.read(transaction);
    if (migrations.length === 0) throw new Error('this database holds no data of Shiftloop');
    const derived = database.getMetadata(SnapshotRow).tableName;
    const tables = (await ownTables(transaction)).filter((table) => table !== derived);
    // A migration that rewrites a table would empty it for this transaction.
    await transaction.query(`LOCK ${tables.map(escapeIdentifier).join()} IN ACCESS SHARE MODE`);

    const rows: Record<string, number> = {};
    async function* content(): AsyncGenerator<string> {
      yield lineOf({ shiftloopBackup: FORMAT, release, takenAt, migrations });
      for (const table of tables) {
        const heading = await headingOf(transaction, table);
        yield lineOf(heading);
        rows[table] = 0;
        for await (const lines of rowsOf(transaction, heading)) {
          rows[table] += lines.length;
          yield `${lines.join('\n')}\n`;
        }
      }
    }
    await pipeline(sealed(content()), createGzip(), output, { signal });
    return { takenAt, rows };
  });
}

async function* sealed(texts: AsyncIterable<string>): AsyncGenerator<string> {
  const hash = createHash('sha256');
  for await (const text of texts) {
    hash.update(text);
    yield text;
  }
  yield lineOf({ sha256: hash.digest('hex') });
}

function lineOf(content: Header | Heading | Seal): string {
  return `${JSON.stringify(content)}\n`;
}

async function headingOf(sql: Sql, table: string): Promise<Heading> {
  const columns = await columnsOf(sql, table);
  const sequences: Heading['sequences'] = {};
  for (const { name, sequence } of columns) {
    if (sequence === null) continue;
    const [used] = await sql.query<{ last: string }[]>(
      `SELECT last_value AS last FROM ${sequence} WHERE is_called`,
    );
    if (used) sequences[name] = used.last;
  }
  return { table, columns: columns.map(({ name }) => name), sequences };
}

async function* rowsOf(sql: Sql, { table, columns }: Heading): AsyncGenerator<string[]> {
  const values = columns.map((column) => `${escapeIdentifier(column)}::text`);
  const select = `SELECT tableoid, ctid, to_json(ARRAY[${values.join()}])::text AS line FROM ${escapeIdentifier(table)}`;
  await sql.query(
    `DECLARE backup NO SCROLL CURSOR FOR
     SELECT tableoid, ctid, CASE WHEN octet_length(line) <= ${LONGEST_IN_PAGE} THEN line END AS line
     FROM (${select} OFFSET 0) AS lines`,
  );
  for (;;) {
    const page = await sql.query<{ tableoid: number; ctid: string; line: string | null }[]>(
      `FETCH ${PAGE} FROM backup`,
    );
    if (page.length === 0) break;
    const short = page.flatMap(({ line }) => line ?? []);
    if (short.length > 0) yield short;
    for (const { tableoid, ctid } of page.filter(({ line }) => line === null)) {
      const [{ line }] = await sql.query<[{ line: string }]>(
        `${select} WHERE tableoid = $1 AND ctid = $2`,
        [tableoid, ctid],
      );
      yield [line];
    }
  }
  await sql.query('CLOSE backup');
}
