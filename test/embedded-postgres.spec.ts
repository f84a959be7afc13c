import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EmbeddedPostgres } from '@shiftloop/store';
import { run, runJson, scratchDirectory, serve } from '@test/cli';
import { query } from '@test/database';
import { eventually } from '@test/eventually';
import { order, shop } from '@test/plants';
import { Client } from 'pg';

const directory = join(scratchDirectory(), 'my "$data"');
const lockFile = (dataDir = directory) => join(dataDir, 'postgres', 'postmaster.pid');

function server() {
  const [pid, , , port] = readFileSync(lockFile(), 'utf8').split('\n').map(Number);
  const password = readFileSync(join(directory, 'postgres', 'shiftloop.password'), 'utf8');
  return { pid: pid!, url: `postgres://shiftloop:${password}@127.0.0.1:${port}/postgres` };
}

const children = async (): Promise<number[]> =>
  (await query(server().url, 'SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()')).map(
    ({ pid }) => pid,
  );

function kill(pid: number) {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
}

function copy() {
  const target = join(scratchDirectory(), 'copy');
  execFileSync('cp', ['-r', directory, target]);
  return target;
}

describe('under a running serve', () => {
  let serving: Awaited<ReturnType<typeof serve>>;
  let sent = 0;
  const keysList = () => runJson(['keys', 'list', '--data-dir', directory]);

  async function expectAllEventsAndOneMore() {
    const event = { ...order(1), id: `${++sent}` };
    await eventually(() => serving.http.send(event), 20_000);
    expect(await eventually(() => serving.http.all('/plants/shop/events'))).toHaveLength(sent + 1);
  }

  beforeAll(async () => {
    serving = await serve(['--role', 'api', '--data-dir', directory]);
    await serving.http.define(shop());
  });
  afterAll(() => serving.stop());

  it('no command takes the server over after one of its children has crashed', async () => {
    const before = server();
    const [{ pid }] = await query(
      before.url,
      `SELECT pid FROM pg_stat_activity WHERE backend_type = 'walwriter'`,
    );
    // Paused, serve cannot be the first to reconnect.
    process.kill(serving.pid, 'SIGSTOP');
    try {
      kill(pid);
      await keysList();
      expect(server()).toEqual(before);
      await expect(EmbeddedPostgres.start(directory)).rejects.toThrow('another Shiftloop is using');
    } finally {
      process.kill(serving.pid, 'SIGCONT');
    }
    await expectAllEventsAndOneMore();
  });

  it('a server that is killed with its children comes back at the same URL', async () => {
    const { pid, url } = server();
    [pid, ...(await children())].forEach(kill);
    await expectAllEventsAndOneMore();
    expect(server().url).toBe(url);
    await eventually(() => expect(serving.output.stderr).toContain('Postgres had ended'), 5000);
  });

  (process.platform === 'linux' ? it : it.skip)('so does one whose child is left', async () => {
    const { pid, url } = server();
    const busy = new Client(url).on('error', () => undefined);
    await busy.connect();
    const ended = busy.query('DO $$ BEGIN FOR i IN 1..2e9 LOOP END LOOP; END $$').catch(String);
    kill(pid);
    await expectAllEventsAndOneMore();
    expect(await ended).toMatch(/terminat|ECONNRESET/);
  });

  it('a command that finds the server dead starts it where serve expects it, and leaves it', async () => {
    const { pid, url } = server();
    // Paused in the last moments of a restart, serve would keep every command waiting for its turn.
    await eventually(() => expect(readdirSync(directory).join()).not.toContain('turn-'));
    process.kill(serving.pid, 'SIGSTOP');
    try {
      kill(pid);
      await keysList();
      expect(server().url).toBe(url);
    } finally {
      process.kill(serving.pid, 'SIGCONT');
    }
    await expectAllEventsAndOneMore();
  });

  it('a copy of the directory is not taken for the original', async () => {
    await expect(EmbeddedPostgres.start(copy(), { share: true })).rejects.toThrow(
      /copied while its Postgres ran.*shiftloop backup/,
    );
  });

  it('the server outlives serve for as long as a command uses it', async () => {
    const guest = await EmbeddedPostgres.start(directory, { share: true });
    expect((await serving.stop()).status).toBe(0);
    expect(await query(guest.url, 'SELECT id FROM plants')).toEqual([{ id: 'shop' }]);
    await guest.stop();
    expect(existsSync(lockFile())).toBe(false);
  });
});

describe('a data directory', () => {
  it('is started once by commands that come together, and stopped by the last', async () => {
    const all = await Promise.all(
      [true, false, true, true].map((share) => EmbeddedPostgres.start(directory, { share })),
    );
    expect(new Set(all.map(({ url }) => url)).size).toBe(1);
    await Promise.all(all.map((one) => one.stop()));
    expect(existsSync(lockFile())).toBe(false);
  });

  it('keeps its server under a serve of 0.1.0, which holds only a lock in Postgres', async () => {
    const guest = await EmbeddedPostgres.start(directory, { share: true });
    const earlier = new Client(guest.url);
    await earlier.connect();
    await earlier.query(`SELECT pg_advisory_lock(x'534c0003'::int)`);
    await guest.stop();
    await expect(EmbeddedPostgres.start(directory)).rejects.toThrow('another Shiftloop is using');
    await earlier.query('SELECT').finally(() => earlier.end());
    await (await EmbeddedPostgres.start(directory)).stop();
    expect(existsSync(lockFile())).toBe(false);
  });

  it('opens after a plain copy, whatever its modes and owner', async () => {
    const target = copy();
    execFileSync('chmod', ['-R', 'a+rX', target]);
    expect(await runJson(['verify', '--data-dir', target])).toMatchObject({ ok: true });
    expect(statSync(join(target, 'postgres', 'shiftloop.password')).mode & 0o777).toBe(0o600);
  });

  it('of another major version is refused, with the way across', async () => {
    const target = copy();
    writeFileSync(join(target, 'postgres', 'PG_VERSION'), '17\n');
    expect((await run(['verify', '--data-dir', target])).stderr).toMatch(
      /Postgres 17.*shiftloop backup.*shiftloop restore/s,
    );
  });
});
