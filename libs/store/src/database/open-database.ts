import { DataSource } from 'typeorm';
import { MIGRATIONS } from '../../../../migrations';
import { LOCKS } from './advisory-locks';
import { ENTITIES } from './entities';
import { checkServer, refuseNewerSchema } from './server-checks';

/** Connects, and brings the schema up to date. */
export async function openDatabase(url: string): Promise<DataSource> {
  const database = await new DataSource({
    type: 'postgres',
    url,
    applicationName: 'shiftloop',
    entities: ENTITIES,
    migrations: MIGRATIONS,
    connectTimeoutMS: 10_000,
    installExtensions: false,
    // The pool replaces a broken idle connection by itself.
    poolErrorHandler: () => undefined,
    poolSize: 20,
    // Without the delay, the system would take two hours to notice a server that is gone.
    extra: { keepAlive: true, keepAliveInitialDelayMillis: 10_000 },
  }).initialize();

  try {
    await checkServer(database);
    // TypeORM takes no lock, so replicas that start together would each run every migration.
    await database.transaction(async (transaction) => {
      await transaction.query('SELECT pg_advisory_xact_lock($1)', [LOCKS.migrations]);
      await database.runMigrations({ transaction: 'all' });
    });
    await refuseNewerSchema(database);
  } catch (error) {
    await database.destroy();
    throw error;
  }
  return database;
}

/** Whether an error means "Postgres cannot be reached now", and not "this request is wrong". */
export function isOutage(error: unknown): boolean {
  const { code = '', message = '', name = '' } = error as Partial<NodeJS.ErrnoException>;
  return (
    /^(ECONN|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|EAI_AGAIN|ENOTFOUND|08|25P03|25006|53|57P)/.test(
      code,
    ) ||
    /^QueryRunner(Provider)?AlreadyReleased/.test(name) ||
    /Connection terminated|not queryable|timeout exceeded when trying to connect/.test(message)
  );
}
