import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  EmbeddedPostgres,
  explainRefusal,
  openDatabase,
  requireWriteAccess,
} from '@shiftloop/store';
import type { DataSource } from 'typeorm';
import type { DatabaseOptions } from '../options/database-options';

/** Runs `use` with the database that the options name, and then stops whatever was started for it. */
export async function withDatabase<T>(
  options: DatabaseOptions,
  use: (database: DataSource) => Promise<T>,
): Promise<T> {
  const { databaseUrl, dataDir, share } = options;
  if (databaseUrl) return withConnection(databaseUrl, options, use);
  const directory = dataDir ?? mkdtempSync(join(tmpdir(), 'shiftloop-'));
  try {
    const postgres = await EmbeddedPostgres.start(directory, { share });
    // PGSSLMODE is meant for other servers.
    const url = `${postgres.url}?sslmode=disable`;
    return await withConnection(url, options, use).finally(() => postgres.stop());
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
  { share, migrate }: DatabaseOptions,
  use: (database: DataSource) => Promise<T>,
): Promise<T> {
  if (!/^postgres(ql)?:\/\//.test(url))
    throw new Error('DATABASE_URL must look like postgres://user:password@host:5432/database');
  const database = await openDatabase(url, { migrate }).catch((error: NodeJS.ErrnoException) => {
    throw new Error(`cannot open the database: ${error.message || error.code}`, { cause: error });
  });
  try {
    if (!share) await requireWriteAccess(database);
    return await use(database);
  } catch (error) {
    throw await explainRefusal(database, error as Error);
  } finally {
    await database.destroy();
  }
}
