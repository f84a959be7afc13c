import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '@shiftloop/store';
import { eventually } from './eventually';
import { findProgram } from './find-program';
import { unprivilegedIn } from './unprivileged';

const PGBOUNCER = findProgram('pgbouncer');

/** For `describeUnless`. */
export const POOLER_MISSING = PGBOUNCER ? undefined : 'it needs pgbouncer on PATH';

/** PgBouncer on loopback, in transaction mode. */
export class Pooler {
  private process?: ChildProcess;

  private constructor(
    readonly url: string,
    private readonly directory: string,
  ) {}

  static async start(target: string, poolSize: number) {
    const url = new URL(target);
    const [directory, port] = [mkdtempSync(join(tmpdir(), 'shiftloop-pooler-')), await freePort()];
    writeFileSync(join(directory, 'users.txt'), `"${url.username}" "${url.password}"\n`);
    const settings = [
      '[databases]',
      `* = host=${url.hostname} port=${url.port}`,
      '[pgbouncer]',
      'listen_addr = 127.0.0.1',
      `listen_port = ${port}`,
      'unix_socket_dir =',
      'auth_type = scram-sha-256',
      'auth_file = users.txt',
      'pool_mode = transaction',
      `default_pool_size = ${poolSize}`,
      'max_client_conn = 500',
      // By default it turns clients away for 15 s after Postgres was down.
      'server_login_retry = 1',
    ];
    writeFileSync(join(directory, 'pgbouncer.ini'), `${settings.join('\n')}\n`);
    url.host = `127.0.0.1:${port}`;
    const pooler = new Pooler(url.href, directory);
    await pooler.restart();
    return pooler;
  }

  async kill() {
    const { process } = this;
    this.process = undefined;
    if (process?.kill('SIGKILL')) await once(process, 'exit');
  }

  /** At the same URL, after a kill if it still runs. */
  async restart() {
    await this.kill();
    let log = '';
    this.process = spawn(PGBOUNCER!, ['pgbouncer.ini'], {
      ...unprivilegedIn(this.directory),
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    this.process.stderr!.on('data', (text) => (log = (log + text).slice(0, 5000)));
    await eventually(() => expect(log).toContain('process up'), 10_000);
  }

  async stop() {
    await this.kill();
    rmSync(this.directory, { recursive: true, force: true });
  }
}
