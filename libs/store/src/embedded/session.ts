import { randomUUID } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import { LOCKS } from '../database/advisory-locks';
import { isOutage } from '../database/outage';
import type { Cluster } from './cluster';

const PATIENCE_MS = 60_000;
/** The children of a killed server keep its memory until they have ended. */
const CHILDREN_LEFT = /pre-existing shared memory block/;

/** One connection to a cluster's server. */
export class Session {
  isOpen = true;

  private constructor(
    private readonly client: Client,
    readonly port: number,
  ) {
    client.on('end', () => (this.isOpen = false));
  }

  /** Waits for a server that recovers from a crash. If none runs, it starts one on the given port. */
  static async open(cluster: Cluster, port: number): Promise<Session> {
    for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(100)) {
      try {
        if (!cluster.runningPort) await cluster.start(port);
        return await Session.connect(cluster, cluster.runningPort ?? port);
      } catch (error) {
        const passes = isOutage(error) || CHILDREN_LEFT.test((error as Error).message);
        if (!passes || Date.now() > deadline) throw error;
      }
    }
  }

  private static async connect(cluster: Cluster, port: number): Promise<Session> {
    const client = new Client({
      connectionString: cluster.url(port),
      connectionTimeoutMillis: 10_000,
      ssl: false,
    }).on('error', () => undefined);
    const session = new Session(client, port);
    try {
      await client.connect();
      await session.refuseCopy(cluster);
      return session;
    } catch (error) {
      await session.close();
      throw error;
    }
  }

  /** Release 0.1.0 knows a directory's keeper by this lock alone. False if another holds it. */
  async lock(): Promise<boolean> {
    const { rows } = await this.client.query<{ locked: boolean }>(
      'SELECT pg_try_advisory_lock($1) AS locked',
      [LOCKS.dataDirectory],
    );
    return rows[0]!.locked;
  }

  close(): Promise<void> {
    return this.client.end();
  }

  /** A copy has the original's lock file and password, and so leads to the original's server. */
  private async refuseCopy({ directory, dataDir }: Cluster): Promise<void> {
    const name = `shiftloop.${randomUUID()}`;
    writeFileSync(join(directory, name), '');
    const { rows } = await this.client
      .query<{ size: string | null }>('SELECT size FROM pg_stat_file($1, true)', [name])
      .finally(() => rmSync(join(directory, name)));
    if (rows[0]!.size === null)
      throw new Error(
        `${dataDir} was copied while its Postgres ran, and may not be whole: use shiftloop backup`,
      );
  }
}
