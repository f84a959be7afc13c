import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, runJson, scratchDirectory } from '@test/cli';
import { newDatabase, query } from '@test/database';
import { oneFrame } from '@test/kafka';
import { event, iso, ms, order, shop, welder } from '@test/plants';
import { runServices, type TestServices } from '@test/services';

let services: TestServices;
beforeEach(async () => void (services = await runServices()));
afterEach(() => services.stop());

describe('a dead letter', () => {
  it('is corrected and resubmitted once, with the time at which it first came', async () => {
    const { http, clock } = services;
    await http.define(shop());
    await http.send({ type: 'production.reported', data: { operation: 'weld', quantity: 'one' } });
    const [{ id }] = await http.all('/dead-letters');
    clock.time = ms('09:00');
    const resubmit = (body?: object) =>
      http.request('POST', `/v1/dead-letters/${id}/resubmit`, body);
    expect(await resubmit()).toMatchObject({
      status: 400,
      body: { detail: expect.stringContaining('data.quantity') },
    });
    expect((await http.metrics()).shiftloop_dead_letters_open).toBe(1);

    expect((await resubmit(oneFrame)).body).toEqual({
      plant: 'shop',
      duplicate: false,
      position: 2,
    });
    expect((await resubmit(oneFrame)).status).toBe(409);
    expect((await http.all('/plants/shop/events'))[1]).toMatchObject({
      time: iso('06:00'),
      origin: `http, dead letter ${id}`,
    });
    expect(await http.all('/dead-letters?status=open')).toEqual([]);
    expect(await http.all('/dead-letters')).toMatchObject([{ resolvedAt: iso('09:00') }]);
  });

  it('that is a conflict stays one until it has a new id, or is dismissed', async () => {
    const { http } = services;
    await http.define(shop());
    await http.send([order(1), order(2)].map((one) => ({ ...one, id: 'same' })));
    const [{ id }] = await http.all('/dead-letters');
    await expect(http.ok('POST', `/dead-letters/${id}/resubmit`)).rejects.toThrow(/conflict/);
    expect(await http.ok('POST', `/dead-letters/${id}/dismiss`)).toHaveProperty('resolvedAt');
    expect(await http.all('/dead-letters')).toHaveLength(1);
  });
});

it('an erased name is in no table, does not come back, and every plan and rebuild still holds', async () => {
  const { http, url, tick } = services;
  const plant = (name: string) =>
    shop({ workers: [welder('w1', { name }), welder('w2', { name: 'Kept' })] });
  const joined = event(
    iso('06:30'),
    'worker.joined',
    { worker: 'w1', name: 'Zoë "Z" Ängström' },
    { id: 'j' },
  );
  await http.define(plant('Zoë Ängström'));
  await http.send([
    order(30),
    joined,
    ...Array(600).fill({ ...oneFrame, time: iso('05:00') }),
    { ...joined, id: 'bad', time: 'never' },
  ]);
  await http.send('{"name": "Zo\\u00eb \\u00c4ngstr\\u00f6m"');
  await tick(ms('07:00'));
  await http.send(event(iso('07:30'), 'worker.left', { worker: 'w1' }));
  await tick(ms('08:00'));
  await http.define(plant('Zoë Ängström-Berg'));
  await tick(ms('09:00'));
  const before = await http.get(`/plants/shop/state?at=${iso('07:15')}`);
  const everything = async (from = url) => {
    const tables = await query(from, `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`);
    const rows = await Promise.all(
      tables.map(({ tablename }) => query(from, `SELECT * FROM ${tablename}`)),
    );
    return rows
      .flat()
      .flatMap(Object.values)
      .map((value: any) => (Buffer.isBuffer(value) ? value.toString() : JSON.stringify(value)))
      .join();
  };
  expect(await query(url, `SELECT FROM snapshots WHERE state LIKE '%ngstr%'`)).not.toEqual([]);

  const env = { DATABASE_URL: url };
  expect(await runJson(['erase', 'shop', 'w1'], env)).toEqual({ events: 3, deadLetters: 2 });
  expect(await http.send([joined, { ...joined, id: 'again', time: iso('05:00') }])).toMatchObject({
    duplicates: 1,
    accepted: 1,
  });
  expect(await http.define(plant('Zoë Ängström'))).toMatchObject({ outcome: 'unchanged' });
  const after = await http.get(`/plants/shop/state?at=${iso('07:15')}`);
  expect(after.workers).toEqual([{ ...before.workers[0], name: undefined }, before.workers[1]]);
  expect(await everything()).not.toContain('ngstr');
  expect(await everything()).toContain('Kept');
  await runJson(['rebuild'], env);
  expect(await runJson(['verify'], env)).toMatchObject({ ok: true, plants: [{ plans: 3 }] });

  const [file, copy] = [join(scratchDirectory(), 'log.ndjson'), await newDatabase()];
  writeFileSync(file, (await run(['export', 'shop'], env)).stdout);
  await runJson(['restore', file], { DATABASE_URL: copy });
  const restored = await runServices({ url: copy });
  await restored.http.define(plant('Zoë Ängström')).finally(restored.stop);
  expect(await everything(copy)).not.toContain('ngstr');
  expect((await http.request('DELETE', '/v1/plants/shop/workers/nobody/name')).status).toBe(404);
});

it('the metrics count events, plans and their age', async () => {
  const { http, tick, clock } = services;
  await http.define(shop());
  await http.send([{ ...order(4), id: 'a' }, { ...order(4), id: 'a' }, {}]);
  await tick(ms('06:01'));
  clock.time = ms('14:05');
  expect(await http.metrics()).toMatchObject({
    'shiftloop_events_total{outcome="accepted"}': 1,
    'shiftloop_events_total{outcome="duplicate"}': 1,
    'shiftloop_events_total{outcome="dead_letter"}': 1,
    'shiftloop_plans_total{status="optimal"}': 1,
    'shiftloop_plans_total{status="fallback"}': 0,
    'shiftloop_solve_gap_ratio_bucket{le="0.001"}': 1,
    shiftloop_solve_seconds_count: 1,
    'shiftloop_plan_age_seconds{plant="shop"}': 8 * 3600 + 240,
    shiftloop_planning_delay_seconds: 300,
    'shiftloop_http_requests_total{method="POST",route="/v1/plants/:id/events",status="200"}': 1,
  });
});
