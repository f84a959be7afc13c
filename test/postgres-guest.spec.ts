import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openDatabase } from '@shiftloop/store';
import { run } from '@test/cli';
import { newDatabase, query } from '@test/database';

const open = async (url: string) => (await openDatabase(url)).destroy();

async function databaseOfFirstRelease() {
  const url = await newDatabase();
  await query(url, readFileSync(join(__dirname, 'releases', '0.1.0', 'database.sql'), 'utf8'));
  return url;
}

describe("beside another application's tables", () => {
  it.each([
    `(id serial PRIMARY KEY, timestamp bigint, name text); INSERT INTO migrations VALUES (1, 1, 'Theirs0000000000001')`,
    `(id serial PRIMARY KEY, migration text, batch integer); INSERT INTO migrations VALUES (1, 'theirs', 1)`,
    `(id serial PRIMARY KEY, timestamp bigint, name text)`,
  ])('leaves its migrations alone: %s', async (definition) => {
    const url = await newDatabase();
    await query(url, `CREATE TABLE migrations ${definition}`);
    const before = await query(url, 'TABLE migrations');
    await open(url);
    await open(url);
    expect(await query(url, 'TABLE migrations')).toEqual(before);
    expect(await query(url, 'TABLE reporting.orders')).toEqual([]);
  });

  it('leaves the name free for one that comes later', async () => {
    const url = await newDatabase();
    await open(url);
    await query(url, `CREATE TABLE migrations AS SELECT 'theirs' AS name`);
    await open(url);
    expect(await query(url, 'TABLE migrations')).toEqual([{ name: 'theirs' }]);
  });

  it('names a table that is in the way, changes nothing, and works in a schema of its own', async () => {
    const url = await newDatabase();
    await query(url, `CREATE TABLE events AS SELECT 'theirs' AS name`);
    await expect(open(url)).rejects.toThrow(/"events" already exists.*a schema of its own/);
    expect(await query(url, `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`)).toEqual(
      [{ tablename: 'events' }],
    );
    await query(url, 'CREATE SCHEMA shiftloop');
    await open(url);
    expect(await query(url, 'TABLE reporting.events')).toEqual([]);
    expect(await query(url, 'TABLE public.events')).toEqual([{ name: 'theirs' }]);
  });
});

describe('a database of 0.1.0', () => {
  it('is upgraded once by replicas that start together, and then has a name that 0.1.0 refuses', async () => {
    const url = await databaseOfFirstRelease();
    await query(
      url,
      `ALTER DATABASE ${url.split('/').at(-1)} SET default_transaction_isolation = serializable`,
    );
    await Promise.all([url, url, url, url].map(open));
    expect(await query(url, 'SELECT priority FROM reporting.orders')).not.toEqual([]);
    expect(await query(url, 'SELECT name FROM migrations WHERE id > 3')).toEqual([
      { name: expect.stringContaining('MovedToShiftloopMigrations') },
    ]);
  });

  it('is upgraded without a change to a list that it shares', async () => {
    const url = await databaseOfFirstRelease();
    await query(url, `INSERT INTO migrations (timestamp, name) VALUES (1, 'Theirs0000000000001')`);
    const before = await query(url, 'TABLE migrations');
    await open(url);
    expect(await query(url, 'TABLE migrations')).toEqual(before);
  });
});

describe('a missing right is named, with statements that give it', () => {
  async function asNewRole(admin: string) {
    const url = new URL(admin);
    url.username = `Role-${randomUUID()}`;
    await query(admin, `CREATE ROLE "${url.username}" LOGIN PASSWORD '${url.password}'`);
    return url.href;
  }

  /** Runs what the errors say until the attempt succeeds, and gives the statements without their role. */
  async function followAdvice(admin: string, attempt: () => Promise<unknown>): Promise<string[]> {
    const message = await attempt().then(
      () => undefined,
      (error) => error.message as string,
    );
    if (message === undefined) return [];
    expect(message).toContain('Have an administrator run:');
    const statements = message.trim().split(/\n */).slice(1);
    await query(admin, statements.join(''));
    return [
      ...statements.map((statement) => statement.replace(/ "?test_\w+"?| TO .*/g, '')),
      ...(await followAdvice(admin, attempt)),
    ];
  }

  it('on a new database', async () => {
    const admin = await newDatabase();
    await query(
      admin,
      `REVOKE ALL ON DATABASE ${admin.split('/').at(-1)} FROM PUBLIC; REVOKE ALL ON SCHEMA public FROM PUBLIC`,
    );
    const url = await asNewRole(admin);
    expect(await followAdvice(admin, () => open(url))).toEqual([
      'GRANT CONNECT ON DATABASE',
      'GRANT USAGE, CREATE ON SCHEMA public',
      'GRANT CREATE ON DATABASE',
    ]);
  });

  it("for an upgrade of another role's tables", async () => {
    const admin = await databaseOfFirstRelease();
    const url = await asNewRole(admin);
    expect((await followAdvice(admin, () => open(url))).at(-1)).toBe('GRANT shiftloop');
  });

  it('for a role that may only read, which is enough for some commands', async () => {
    const admin = await newDatabase();
    await open(admin);
    const env = { DATABASE_URL: await asNewRole(admin) };
    await query(admin, 'GRANT SELECT ON ALL TABLES IN SCHEMA public TO PUBLIC');
    expect((await run(['keys', 'list'], env)).status).toBe(0);
    expect((await run(['serve', '--port', '0'], env)).stderr).toContain('GRANT SELECT, INSERT');
    const createKey = async () => {
      const { status, stderr } = await run(['keys', 'create', 'first', '--scope', 'read'], env);
      if (status !== 0) throw new Error(stderr);
    };
    expect(await followAdvice(admin, createKey)).toHaveLength(2);
  }, 30_000);
});
