import pg from 'pg';
import { DataSource } from 'typeorm';
import { MIGRATIONS } from '../../../../migrations';
import { ENTITIES } from './entities';
import { NegotiatingPool } from './negotiating-pool';
import { explainRefusal, explainRefusedConnection } from './rights';
import { Schema } from './schema';
import { checkServer } from './server-checks';
import { readTls } from './tls';
import { inTransaction } from './transactions';

/** Connects and, unless told not to, brings the schema up to date. */
export async function openDatabase(url: string, { migrate = true } = {}): Promise<DataSource> {
  const database = await connect(url);
  try {
    await checkServer(database);
    if (migrate)
      await inTransaction(database, async (transaction) =>
        (await Schema.lock(transaction)).migrate(),
      );
  } catch (error) {
    throw await explainRefusal(database, error as Error).finally(() => database.destroy());
  }
  return database;
}

function connect(given: string): Promise<DataSource> {
  const { url, transports } = readTls(given);
  const { host, user = '', database = '' } = new pg.Client(url);
  return new DataSource({
    type: 'postgres',
    driver: { ...pg, Pool: NegotiatingPool },
    url,
    applicationName: 'shiftloop',
    entities: ENTITIES,
    migrations: MIGRATIONS,
    connectTimeoutMS: 10_000,
    installExtensions: false,
    // The pool replaces a broken idle connection by itself.
    poolErrorHandler: () => undefined,
    poolSize: 20,
    extra: {
      // A Unix socket has no TLS, whatever the mode.
      transports: host.startsWith('/') ? [false] : transports,
      keepAlive: true,
      // Without the delay, the system would take two hours to notice a server that is gone.
      keepAliveInitialDelayMillis: 10_000,
    },
  })
    .initialize()
    .catch((error: Error) => {
      throw explainRefusedConnection(error, database, user);
    });
}
