import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  closeSync,
  existsSync,
  mkdtempSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { installedMajorVersion, runnableBinaries } from './binaries';
import { IS_ROOT, makePrivate } from './ownership';
import { endOrphansOf, isPostgres } from './processes';

const PASSWORD_FILE = 'shiftloop.password';
const LOCK_FILE = 'postmaster.pid';
const LONGEST_LOG = 10_000_000;
/** Recovery after a crash takes as long as it takes, and pg_ctl notices a server that gives up. */
const LONGEST_START_SECONDS = 3600;

/** Postgres's files in one directory, and the programs that run on them. */
export class Cluster {
  readonly directory: string;
  private readonly logFile: string;
  private binaries?: ReturnType<typeof runnableBinaries>;

  constructor(readonly dataDir: string) {
    this.directory = join(dataDir, 'postgres');
    this.logFile = join(dataDir, 'postgres.log');
  }

  get exists(): boolean {
    return existsSync(this.directory);
  }

  /** The port in the directory's lock file, if the server that wrote it still runs. */
  get runningPort(): number | undefined {
    try {
      const [pid, , , port] = this.read(LOCK_FILE).split('\n').map(Number);
      return pid && isPostgres(pid) ? port : undefined;
    } catch {
      return undefined;
    }
  }

  url(port: number): string {
    return `postgres://shiftloop:${this.read(PASSWORD_FILE)}@127.0.0.1:${port}/postgres`;
  }

  /** Made beside its final place and then renamed, so that an interrupted start leaves no half. */
  async create(): Promise<void> {
    const scratch = mkdtempSync(join(this.dataDir, 'new-'));
    try {
      const password = join(scratch, PASSWORD_FILE);
      writeFileSync(password, randomBytes(24).toString('hex'), { mode: 0o600 });
      makePrivate(scratch);
      const flags = ['-E', 'UTF8', '--locale=C', '-U', 'shiftloop', '--auth=scram-sha-256'];
      await this.run('initdb', scratch, 'could not be created', (path) => [
        ...flags,
        `--pwfile=${path}/${PASSWORD_FILE}`,
        '-D',
        `${path}/data`,
      ]);
      renameSync(password, join(scratch, 'data', PASSWORD_FILE));
      if (!this.exists) renameSync(join(scratch, 'data'), this.directory);
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }

  /** Call it only if no server runs. Under a Windows administrator, only pg_ctl can start one. */
  async start(port: number): Promise<void> {
    makePrivate(this.directory);
    this.refuseOtherVersion();
    endOrphansOf(this.directory);
    // Postgres would take any process of the old id for a running server. It still refuses to start
    // while another holds the directory's shared memory.
    rmSync(join(this.directory, LOCK_FILE), { force: true });
    if (existsSync(this.logFile) && statSync(this.logFile).size > LONGEST_LOG) rmSync(this.logFile);
    const settings = [
      'listen_addresses=127.0.0.1',
      `port=${port}`,
      'unix_socket_directories=',
      'jit=off',
    ];
    await this.run('pg_ctl', this.directory, 'did not start', () => [
      'start',
      '--silent',
      `--timeout=${LONGEST_START_SECONDS}`,
      `--options=${settings.map((setting) => `-c ${setting}`).join(' ')}`,
    ]);
  }

  async stop(): Promise<void> {
    if (this.runningPort)
      await this.run('pg_ctl', this.directory, 'did not stop', () => [
        'stop',
        '--silent',
        '--mode=fast',
      ]).catch((error: unknown) => {
        if (this.runningPort) throw error;
      });
    if (this.binaries?.temporary) rmSync(this.binaries.directory, { recursive: true, force: true });
    this.binaries = undefined;
  }

  private read(file: string): string {
    return readFileSync(join(this.directory, file), 'utf8');
  }

  private refuseOtherVersion(): void {
    const [stored, installed] = [parseInt(this.read('PG_VERSION')), installedMajorVersion()];
    if (stored !== installed)
      throw new Error(
        `${this.dataDir} holds the files of Postgres ${stored}, and this release has Postgres ${installed}.\n` +
          'Run shiftloop backup FILE with the release that wrote them, then shiftloop restore FILE with this one and a new --data-dir',
      );
  }

  /** Postgres refuses to run as root, so root runs it as the directory's unprivileged owner. */
  private async run(
    program: string,
    directory: string,
    failure: string,
    argumentsFor: (path: string) => string[],
  ): Promise<void> {
    this.binaries ??= runnableBinaries(IS_ROOT);
    const { uid, gid } = statSync(directory);
    const log = openSync(this.logFile, 'a', 0o600);
    const logged = statSync(this.logFile).size;
    // That user may be barred from the directories above, so it is handed this one already open.
    const handles = IS_ROOT && process.platform === 'linux' ? [openSync(directory, 'r')] : [];
    const path = handles.length > 0 ? '/proc/self/fd/3' : directory;
    const { PATH, SystemRoot, ComSpec } = process.env;
    const child = spawn(join(this.binaries.directory, 'bin', program), argumentsFor(path), {
      ...(IS_ROOT && { uid, gid, cwd: '/' }),
      // pg_ctl would pass a path in its arguments through a shell.
      env: { PATH, SystemRoot, ComSpec, LC_ALL: 'C', PGDATA: path },
      // So that Ctrl-C reaches Shiftloop alone, and it can finish its writes first.
      detached: true,
      windowsHide: true,
      stdio: ['ignore', log, log, ...handles],
    });
    for (const handle of [log, ...handles]) closeSync(handle);
    const [status] = (await once(child, 'exit')) as [number | null];
    if (status === 0) return;
    const output = readFileSync(this.logFile).subarray(logged).toString();
    throw new Error(`the embedded Postgres ${failure}:\n${output.slice(-2000).trim()}`);
  }
}
