import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { INPUT_EVENTS } from '@shiftloop/plant';
import { ManualClock } from '@shiftloop/simulation';
import { ROOT, runJson } from '@test/cli';
import { newDatabase, query } from '@test/database';
import { readJson } from '@test/public-data';
import { runServices, type TestServices } from '@test/services';
import { EVENTS, type Exchange, NOW, PLANT, record, surfaceOf } from './record';

const RELEASES = readdirSync(__dirname).filter((name) => /^\d/.test(name));
const { RECORD_RELEASE } = process.env;
if (RECORD_RELEASE)
  it('records this release', () =>
    record(join(__dirname, readJson(join(ROOT, 'package.json')).version), RECORD_RELEASE));

it('there are releases, and the events to record are of every type', () => {
  if (!RECORD_RELEASE) expect(RELEASES).toEqual(expect.arrayContaining(['0.1.0', '0.2.0']));
  const lines = EVENTS.trim().split('\n');
  expect(lines.map((line) => JSON.parse(line).type)).toEqual(
    expect.arrayContaining(Object.keys(INPUT_EVENTS)),
  );
});

// An answer may gain fields. It may lose or change none, unless the old value was wrong.
for (const version of RELEASES)
  describe(`release ${version}`, () => {
    const file = (name: string) => join(__dirname, version, name);
    const { key, surface, writes, reads } = readJson(file('requests.json'));
    let services: TestServices;
    afterEach(() => services.stop());

    async function repeat(exchanges: Exchange[]) {
      for (const { method, path, body, status, answer } of exchanges)
        expect({
          path,
          ...(await services.http.as(key).request(method, path, body)),
        }).toMatchObject({ path, status, body: answer });
    }

    it('has a database that opens whole, with its key, and goes on planning', async () => {
      const url = await newDatabase();
      await query(url, await readFile(file('database.sql'), 'utf8'));
      services = await runServices({ url, clock: new ManualClock(NOW) });
      await repeat(reads);
      expect(await runJson(['verify'], { DATABASE_URL: url })).toMatchObject({ ok: true });
      expect(await services.tick(NOW + 86_400_000)).toMatchObject([{ status: 'optimal' }]);
      // Without the same fingerprints, a redelivery after an upgrade would be a conflict.
      const { body, answer } = writes[1];
      expect(
        (await services.http.as(key).request('POST', `${PLANT}/events`, body)).body.duplicates,
      ).toBe(answer.accepted);
    });

    it('has an export that restores', async () => {
      const url = await newDatabase();
      await runJson(['restore', file('log.ndjson')], { DATABASE_URL: url });
      services = await runServices({ url, clock: new ManualClock(NOW) });
      await repeat(reads.filter(({ path }: Exchange) => path.startsWith(PLANT)));
    });

    if (existsSync(file('database.backup')))
      it('has a backup that restores', async () => {
        const url = await newDatabase();
        await runJson(['restore', file('database.backup')], { DATABASE_URL: url });
        services = await runServices({ url, clock: new ManualClock(NOW) });
        await repeat(reads);
      });

    it('has requests, routes and flags that all still work', async () => {
      services = await runServices();
      await repeat(writes);
      expect(await surfaceOf(services.http)).toEqual(expect.arrayContaining(surface));
    });
  });
