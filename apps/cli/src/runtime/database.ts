import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EmbeddedPostgres, openDatabase } from '@shiftloop/store';
import type { DataSource } from 'typeorm';
import type { DatabaseOptions } from '../options/database-options';

/** Runs `use` with the database that the options name, and then stops whatever was started for it. */
export async function withDatabase<T>(
  { databaseUrl, dataDir, share }: DatabaseOptions,
  use: (database: DataSource) => Promise<T>,
): Promise<T> {
  if (databaseUrl) return withConnection(databaseUrl, use);
  const directory = dataDir ?? mkdtempSync(join(tmpdir(), 'shiftloop-'));
  try {
    const postgres = await EmbeddedPostgres.start(directory, { share });
    return await withConnection(postgres.url, use).finally(() => postgres.stop());
  } finally {
    if (dataDir === undefined) rmSync(directory, { recursive: true, force: true });
  }
}

/** For commands that would otherwise report success on a database that they have just created. */
export async function withExistingDatabase<T>(
  options: DatabaseOptions,
  use: (database: DataSource) => Promise<T>,
): Promise<T> {
  const { databaseUrl, dataDir = '' } = options;
  if (!databaseUrl && !existsSync(join(dataDir, 'postgres'))) {
    throw new Error(`there is no database in ${dataDir}: give --data-dir or DATABASE_URL`);
  }
  return withDatabase({ ...options, share: true }, use);
}

async function withConnection<T>(
  url: string,
  use: (database: DataSource) => Promise<T>,
): Promise<T> {
  if (!/^postgres(ql)?:\/\//.test(url))
    throw new Error('DATABASE_URL must look like postgres://user:password@host:5432/database');
  const database = await openDatabase(url).catch((error: NodeJS.ErrnoException) => {
    throw new Error(`cannot open the database: ${error.message || error.code}`, { cause: error });
  });
  return use(database).finally(() => database.destroy());
}
