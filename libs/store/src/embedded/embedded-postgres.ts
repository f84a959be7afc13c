import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import { LOCKS } from '../database/advisory-locks';
import { installedBinaries, runnableBinaries } from './binaries';
import { Cluster, IS_ROOT } from './cluster';

const PATIENCE_MS = 60_000;

/** A private Postgres on loopback, whose password only the data directory's owner can read. */
export class EmbeddedPostgres {
  private constructor(
    readonly url: string,
    private readonly cluster: Cluster,
    private readonly holder: Client,
    /** Undefined for a guest, who leaves the server running. */
    private readonly cleanUp?: () => void,
  ) {}

  /** Starts a server, or takes over one that outlived its Shiftloop. With `share` it joins a live one's. */
  static async start(
    dataDir: string,
    { port, share }: { port?: number; share?: boolean } = {},
  ): Promise<EmbeddedPostgres> {
    const cluster = new Cluster(resolve(dataDir));
    let cleanUp = (): void => undefined;
    let server = await connectTo(cluster);
    if (!server) {
      const { directory, temporary } = runnableBinaries(IS_ROOT);
      if (temporary) cleanUp = () => rmSync(directory, { recursive: true, force: true });
      server = await launch(cluster, directory, port ?? (await freePort())).catch(
        (error: unknown) => {
          cleanUp();
          throw error;
        },
      );
    }

    // The lock ends with its connection, so it cannot outlive a killed Shiftloop.
    const { rows } = await server.client.query<{ locked: boolean }>(
      'SELECT pg_try_advisory_lock($1) AS locked',
      [LOCKS.dataDirectory],
    );
    if (rows[0]?.locked) return new EmbeddedPostgres(server.url, cluster, server.client, cleanUp);
    if (share) return new EmbeddedPostgres(server.url, cluster, server.client);
    await server.client.end();
    throw new Error(`another Shiftloop is using ${dataDir}: stop it, or choose another --data-dir`);
  }

  async stop(): Promise<void> {
    const pid = this.cluster.recordedServer?.pid;
    await this.holder.end();
    if (!this.cleanUp) return;
    if (pid) askForFastShutdown(pid);
    const deadline = Date.now() + PATIENCE_MS;
    while (pid && this.cluster.recordedServer && isAlive(pid) && Date.now() < deadline)
      await sleep(20);
    this.cleanUp();
  }
}

interface Connection {
  client: Client;
  url: string;
}

async function launch(cluster: Cluster, binaries: string, port: number): Promise<Connection> {
  if (!cluster.exists) await cluster.create(binaries);
  let ended = false;
  const onEnd = (): boolean => (ended = true);
  cluster.run(binaries, port).then(onEnd, onEnd);
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(50)) {
    const server = await connectTo(cluster);
    if (server) return server;
    if (ended) break;
  }
  throw cluster.failure('did not start');
}

async function connectTo(cluster: Cluster): Promise<Connection | undefined> {
  const server = cluster.recordedServer;
  if (!server || !isAlive(server.pid)) return undefined;
  const url = cluster.url(server.port);
  const client = new Client({ connectionString: url, connectionTimeoutMillis: 5000 }).on(
    'error',
    () => undefined,
  );
  return client.connect().then(
    () => ({ client, url }),
    () => undefined,
  );
}

function askForFastShutdown(pid: number): void {
  if (!isAlive(pid)) return;
  // On Windows, process.kill ends a process at once.
  if (process.platform === 'win32')
    execFileSync(join(installedBinaries(), 'bin', 'pg_ctl'), ['kill', 'INT', String(pid)]);
  else process.kill(pid, 'SIGINT');
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
