import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { Logger } from '@nestjs/common';
import { Poller } from '../poller';
import { Cluster } from './cluster';
import { DirectoryUsers } from './directory-users';
import { freePort } from './loopback';
import { Session } from './session';

const WATCH_MS = 250;

/**
 * A private Postgres on loopback, whose password only the data directory's owner can read. The first
 * of its users starts it, its keeper starts it again if it dies, and the last to leave stops it.
 */
export class EmbeddedPostgres {
  readonly url: string;
  private watch?: Poller;
  private stopped?: Promise<void>;

  private constructor(
    private readonly cluster: Cluster,
    private readonly users: DirectoryUsers,
    private session: Session,
    private readonly leave: () => void,
  ) {
    this.url = cluster.url(session.port);
  }

  /** Becomes the directory's one keeper, or with `share` a guest. */
  static async start(
    dataDir: string,
    { port, share }: { port?: number; share?: boolean } = {},
  ): Promise<EmbeddedPostgres> {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    const cluster = new Cluster(resolve(dataDir));
    const users = new DirectoryUsers(cluster.dataDir);
    const inUse = new Error(
      `another Shiftloop is using ${dataDir}: stop it, or choose another --data-dir`,
    );
    return users.inTurn(async () => {
      const others = await users.inRoles('keeper', 'guest');
      if (!share && others.some(({ role }) => role === 'keeper')) throw inUse;
      const session = await openFirst(cluster, others[0]?.serverPort ?? port ?? (await freePort()));
      if (!share && !(await session.lock())) {
        await session.close();
        throw inUse;
      }
      const leave = await users.enter(share ? 'guest' : 'keeper', session.port);
      const postgres = new EmbeddedPostgres(cluster, users, session, leave);
      if (!share) postgres.watch = new Poller('Postgres', WATCH_MS, () => postgres.revive());
      return postgres;
    });
  }

  stop(): Promise<void> {
    return (this.stopped ??= this.depart());
  }

  private async revive(): Promise<boolean> {
    const { cluster, session } = this;
    if (session.isOpen && cluster.runningPort) return false;
    // Not awaited, because what is left of a dead server may never answer.
    void session.close();
    await this.users.inTurn(async () => {
      const hadEnded = !cluster.runningPort;
      this.session = await Session.open(cluster, session.port);
      if (hadEnded)
        new Logger('Postgres').warn('The embedded Postgres had ended, and was started again');
      await this.session.lock();
    });
    return false;
  }

  private async depart(): Promise<void> {
    await this.watch?.stop();
    const stopIfLast = async (): Promise<void> => {
      this.leave();
      const isLast =
        (await this.users.inRoles('keeper', 'guest')).length === 0 &&
        (await this.session.lock().catch(() => true));
      await this.session.close();
      if (isLast) await this.cluster.stop();
    };
    if (this.cluster.exists) return this.users.inTurn(stopIfLast);
    // A server whose directory was deleted ends by itself.
    this.leave();
    await this.session.close();
  }
}

async function openFirst(cluster: Cluster, port: number): Promise<Session> {
  try {
    if (!cluster.exists) await cluster.create();
    return await Session.open(cluster, port);
  } catch (error) {
    // This only clears away a copy of the binaries.
    if (!cluster.runningPort) await cluster.stop();
    throw error;
  }
}
