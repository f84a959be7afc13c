import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  chownSync,
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';

const NOBODY = 65_534;
const PASSWORD_FILE = 'shiftloop.password';

export const IS_ROOT = process.getuid?.() === 0;

/** Postgres's files in one directory, and the programs that run on them. */
export class Cluster {
  readonly directory: string;
  readonly logFile: string;

  constructor(private readonly dataDir: string) {
    this.directory = join(dataDir, 'postgres');
    this.logFile = join(dataDir, 'postgres.log');
  }

  get exists(): boolean {
    return existsSync(this.directory);
  }

  /** The process and port that the directory's lock file names. They may be long gone. */
  get recordedServer(): { pid: number; port: number } | undefined {
    try {
      const [pid, , , port] = readFileSync(join(this.directory, 'postmaster.pid'), 'utf8')
        .split('\n')
        .map(Number);
      return pid && port ? { pid, port } : undefined;
    } catch {
      return undefined;
    }
  }

  url(port: number): string {
    const password = readFileSync(join(this.directory, PASSWORD_FILE), 'utf8');
    return `postgres://shiftloop:${password}@127.0.0.1:${port}/postgres`;
  }

  /** Made beside its final place and then renamed, so that an interrupted start leaves no half. */
  async create(binaries: string): Promise<void> {
    mkdirSync(this.dataDir, { recursive: true, mode: 0o700 });
    const scratch = mkdtempSync(join(this.dataDir, 'new-'));
    try {
      const password = join(scratch, PASSWORD_FILE);
      writeFileSync(password, randomBytes(24).toString('hex'), { mode: 0o600 });
      if (IS_ROOT) for (const path of [scratch, password]) chownSync(path, NOBODY, NOBODY);
      const flags = ['-E', 'UTF8', '--locale=C', '-U', 'shiftloop', '--auth=scram-sha-256'];
      const status = await this.launch(join(binaries, 'bin', 'initdb'), scratch, (path) => [
        ...flags,
        `--pwfile=${path}/${PASSWORD_FILE}`,
        '-D',
        `${path}/data`,
      ]);
      if (status !== 0) throw this.failure('could not be created');
      renameSync(password, join(scratch, 'data', PASSWORD_FILE));
      if (!this.exists) renameSync(join(scratch, 'data'), this.directory);
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }

  /** Resolves when the server has ended. */
  run(binaries: string, port: number): Promise<unknown> {
    const settings = [
      'listen_addresses=127.0.0.1',
      `port=${port}`,
      'unix_socket_directories=',
      'jit=off',
    ];
    const flags = settings.flatMap((setting) => ['-c', setting]);
    return this.launch(join(binaries, 'bin', 'postgres'), this.directory, (path) => [
      '-D',
      path,
      ...flags,
    ]);
  }

  failure(what: string): Error {
    return new Error(
      `the embedded Postgres ${what}:\n${readFileSync(this.logFile, 'utf8').slice(-2000).trim()}`,
    );
  }

  /** Postgres refuses to run as root, so root runs it as the directory's unprivileged owner. */
  private launch(
    program: string,
    directory: string,
    argumentsFor: (path: string) => string[],
  ): Promise<number | null> {
    const { uid, gid } = statSync(directory);
    const log = openSync(this.logFile, 'w', 0o600);
    // That user may be barred from the directories above, so it is handed this one already open.
    const handles = IS_ROOT && process.platform === 'linux' ? [openSync(directory, 'r')] : [];
    const child = spawn(program, argumentsFor(handles.length > 0 ? '/proc/self/fd/3' : directory), {
      ...(IS_ROOT && { uid, gid, cwd: '/' }),
      env: { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, LC_ALL: 'C' },
      // So that Ctrl-C reaches Shiftloop alone, and it can finish its writes first.
      detached: true,
      stdio: ['ignore', log, log, ...handles],
    });
    for (const handle of [log, ...handles]) closeSync(handle);
    return new Promise((resolve, reject) => child.once('exit', resolve).once('error', reject));
  }
}
