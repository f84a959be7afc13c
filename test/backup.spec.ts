import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { gunzipSync, gzipSync } from 'node:zlib';
import { ManualClock } from '@shiftloop/simulation';
import {
  ApiKeys,
  Erasures,
  Intake,
  openDatabase,
  restoreBackup,
  writeBackup,
} from '@shiftloop/store';
import { ROOT, run, runJson, scratchDirectory, serve } from '@test/cli';
import { newDatabase, query } from '@test/database';
import { incoming, ms, order, shop, welder } from '@test/plants';
import { readJson } from '@test/public-data';
import { runServices, type TestServices } from '@test/services';
import fc from 'fast-check';
import { NOW } from './releases/record';

const TABLES = `SELECT schemaname || '.' || tablename AS name FROM pg_tables
  WHERE schemaname NOT IN ('pg_catalog', 'information_schema') AND tablename <> 'snapshots' ORDER BY 1`;

/** Every table that Postgres knows of, so that one which a backup forgets fails a test. */
async function everything(url: string) {
  const content: Record<string, unknown[]> = {
    sequences: await query(url, 'SELECT sequencename, last_value FROM pg_sequences ORDER BY 1'),
  };
  for (const { name } of await query(url, TABLES))
    content[name] = await query(url, `SELECT whole::text FROM ${name} AS whole ORDER BY 1`);
  return content;
}

async function backUp(url: string, whileWriting?: () => Promise<unknown>) {
  const database = await openDatabase(url, { migrate: false });
  const chunks: Buffer[] = [];
  const output = new Writable({ write: (chunk, _, done) => (chunks.push(chunk), done()) });
  database.subscribers.push({
    beforeQuery: ({ query }) =>
      (query.startsWith('CLOSE') ? whileWriting?.() : undefined) as Promise<void>,
  });
  await writeBackup(database, output, { release: 'test' }).finally(() => database.destroy());
  return Buffer.concat(chunks);
}

async function restore(bytes: Buffer, url: string) {
  const database = await openDatabase(url, { migrate: false });
  const backup = { head: bytes, input: Readable.from([bytes]) };
  return restoreBackup(database, backup).finally(() => database.destroy());
}

/** An edited backup with a checksum that fits. */
function resealed(bytes: Buffer, edit: (text: string) => string) {
  const whole = gunzipSync(bytes).toString();
  const text = edit(whole.slice(0, whole.lastIndexOf('{"sha256"')));
  return Buffer.from(`${text}{"sha256":"${createHash('sha256').update(text).digest('hex')}"}\n`);
}

let source: TestServices;
let backup: Buffer;

beforeAll(async () => {
  source = await runServices();
  const { http, app, url } = source;
  await http.define(shop({ workers: [{ ...welder('w1'), name: 'Zoë Erased' }] }));
  await http.define(shop({ id: 'other' }));
  await http.send([order(5), order(1, undefined, { order: `a "\\ ☃ '); --` })]);
  await http.send(Buffer.from(`{"type":"nonsense","data":"\\u0000 ${'long '.repeat(9000)}"}`));
  await source.tick(ms('06:01'));
  await app.get(Erasures).eraseName('shop', 'w1', 'test');
  await app.get(ApiKeys).create({ name: 'first', scopes: ['read', 'plan'], plants: ['shop'] });
  await query(
    url,
    `INSERT INTO outbox (channel, key, message) SELECT 'actions', nullif(n % 2, 0), E'two\\nlines' FROM generate_series(1, 2100) AS n;
     DELETE FROM outbox WHERE id > 2050`,
  );
  backup = await backUp(url);
});
afterAll(() => source.stop());

describe('a backup', () => {
  it('has every table, and restores each row and sequence as it was', async () => {
    const url = await newDatabase();
    const { rows } = await restore(backup, url);
    const original = await everything(source.url);
    expect(await everything(url)).toEqual(original);
    // A new table needs an entity in ENTITIES.
    expect(Object.keys(original).sort()).toEqual(
      [
        'sequences',
        ...['shiftloop_migrations', ...Object.keys(rows)].map((name) => `public.${name}`),
      ].sort(),
    );
    expect(rows).toMatchObject({ plants: 2, api_keys: 1, dead_letters: 1, outbox: 2050 });
    expect(gunzipSync(backup).toString()).not.toContain('Zoë');
  });

  it('is of one moment, and holds up no writer', async () => {
    const before = await everything(source.url);
    let sent = 0;
    const bytes = await backUp(source.url, () =>
      source.app.get(Intake).receive([incoming(order(1), `during ${sent++}`)]),
    );
    const url = await newDatabase();
    await restore(bytes, url);
    expect(sent).toBeGreaterThan(3);
    expect(await everything(url)).toEqual(before);
  });

  it('of 0.1.0 leaves that database as it is, and is upgraded by its restore', async () => {
    const [old, url] = [await newDatabase(), await newDatabase()];
    const release = join(__dirname, 'releases', '0.1.0');
    await query(old, readFileSync(join(release, 'database.sql'), 'utf8'));
    await query(old, `CREATE TABLE invoices AS SELECT 'not ours' AS secret`);
    const [before, file] = [await everything(old), join(scratchDirectory(), 'old.backup')];
    await runJson(['backup', file], { DATABASE_URL: old });
    expect(await everything(old)).toEqual(before);
    expect(gunzipSync(readFileSync(file)).toString()).not.toContain('not ours');

    await restore(readFileSync(file), url);
    expect(await query(url, 'SELECT priority FROM reporting.orders')).not.toEqual([]);
    const { key, reads } = readJson(join(release, 'requests.json'));
    const { http, stop } = await runServices({ url, clock: new ManualClock(NOW) });
    try {
      for (const { method, path, body, answer } of reads)
        expect((await http.as(key).request(method, path, body)).body).toMatchObject(answer);
    } finally {
      await stop();
    }
  });
});

describe('restore', () => {
  it('refuses a database that is not empty, and takes one that has only been opened', async () => {
    const url = await newDatabase();
    await (await openDatabase(url)).destroy();
    await restore(backup, url);
    const before = await everything(url);
    await expect(restore(backup, url)).rejects.toThrow('this database is not empty');
    expect(await everything(url)).toEqual(before);
  });

  it.each<[string, (text: string) => string, string]>([
    ['a later format', (text) => text.replace('Backup":1', 'Backup":2'), 'a later release (test)'],
    [
      'a later migration',
      (text) => text.replace('"migrations":[', '$&"Later",'),
      'a later release',
    ],
    ['a foreign table', (text) => text.replace('"outbox"', '"invoices"'), 'unknown table'],
    ['a foreign column', (text) => text.replace('"channel"', '"x) --"'), 'unknown column'],
  ])('refuses %s', async (_, edit, message) => {
    const url = await newDatabase();
    await query(url, 'CREATE TABLE invoices (id text, channel text, key text, message text)');
    await expect(restore(resealed(backup, edit), url)).rejects.toThrow(message);
    expect(await query(url, TABLES)).toEqual([{ name: 'public.invoices' }]);
  });

  it('leaves nothing of a file that is cut off or changed anywhere, packed or not', async () => {
    const url = await newDatabase();
    const plain = gunzipSync(backup);
    const lines = plain.toString().split(/(?<=\n)/);
    const harmed = fc.oneof(
      ...[backup, plain].flatMap((bytes) => {
        // The first bytes of gzip's header say nothing about the content.
        const places = fc.integer({ min: 20, max: bytes.length - 1 });
        return [
          places.map((place) => bytes.subarray(0, place)),
          places.map((place) =>
            Buffer.from(bytes.map((byte, at) => (at === place ? byte ^ 1 : byte))),
          ),
        ];
      }),
      fc
        .nat(lines.length - 1)
        .map((gone) => gzipSync(lines.filter((_, at) => at !== gone).join(''))),
      fc.constant(Buffer.concat([backup, backup])),
    );
    await fc.assert(
      fc.asyncProperty(harmed, async (bytes) => {
        await expect(restore(bytes, url)).rejects.toThrow(/damaged or cut off|a later release/);
        expect(await query(url, TABLES)).toEqual([]);
      }),
      { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns! / 4), endOnFailure: true },
    );
  });
});

describe('the commands', () => {
  it('take a private file from a running embedded database to another', async () => {
    const [directory, files] = [scratchDirectory(), scratchDirectory()];
    const file = join(files, 'plant.backup');
    const { http, stop } = await serve(['--role', 'api', '--data-dir', join(directory, 'live')]);
    await http.define(shop());
    await http.send(order(5));
    writeFileSync(file, 'the last one', { mode: 0o644 });
    expect((await run(['backup', file, '--data-dir', join(directory, 'live')])).stdout).toContain(
      'events: 2',
    );
    expect(statSync(file).mode & 0o777).toBe(0o600);
    expect(readdirSync(files)).toEqual(['plant.backup']);
    expect((await http.send(order(6))).accepted).toBe(1);
    await stop();
    expect(await runJson(['restore', file, '--data-dir', join(directory, 'new')])).toMatchObject({
      rows: { plants: 1, events: 2 },
    });
  });

  it('work through a pipe, as exports still do', async () => {
    for (const [command, said] of [
      ['backup -', 'Restored the backup'],
      ['export other', 'Restored other'],
    ]) {
      const { stdout } = spawnSync(
        'sh',
        [
          '-c',
          `"$0" bin/shiftloop.js ${command} --database-url "$1" | "$0" bin/shiftloop.js restore - --database-url "$2"`,
          process.execPath,
          source.url,
          await newDatabase(),
        ],
        { cwd: ROOT, encoding: 'utf8' },
      );
      expect(stdout).toContain(said);
    }
  });

  it('keep the last backup when a new one fails', async () => {
    const file = join(scratchDirectory(), 'plant.backup');
    writeFileSync(file, 'the last one');
    const { stderr } = await run(['backup', file], { DATABASE_URL: await newDatabase() });
    expect(stderr).toContain('holds no data of Shiftloop');
    expect(readdirSync(join(file, '..'))).toEqual(['plant.backup']);
    expect(readFileSync(file, 'utf8')).toBe('the last one');
  });
});
