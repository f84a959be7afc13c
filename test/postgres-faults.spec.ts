import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { parsePlant } from '@shiftloop/plant';
import {
  EmbeddedPostgres,
  EventLog,
  freePort,
  Intake,
  openDatabase,
  PlanningQueue,
  Snapshots,
} from '@shiftloop/store';
import { run, scratchDirectory, serve } from '@test/cli';
import { newDatabase, query } from '@test/database';
import { eventually } from '@test/eventually';
import { produced } from '@test/http';
import { oneFrame, Topics } from '@test/kafka';
import { hardPlant, incoming, iso, ms, order, shop } from '@test/plants';
import { runServices, type TestServices } from '@test/services';
import { followIds } from '@test/stream';
import { Client } from 'pg';

const started: TestServices[] = [];
const start = async (options = {}) => started[started.push(await runServices(options)) - 1]!;
afterEach(() => Promise.all(started.splice(0).map(({ stop }) => stop())));
const range = (count: number) => [...Array(count).keys()];
const cutConnections = (url: string, condition = 'true') =>
  query(
    url,
    `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid() AND ${condition}`,
  );

it('with eight writers, one slow and one killed, a tailing reader sees all that was acknowledged', async () => {
  const { app, url, http } = await start();
  await http.define(shop());
  // The slow writer sleeps before its commit, and the other is cut off there.
  await query(
    url,
    `CREATE FUNCTION dawdle() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
       IF NEW.id LIKE '0 %' THEN PERFORM pg_sleep(0.05); END IF;
       IF NEW.id LIKE '1 %' THEN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(5); END IF;
       RETURN NULL; END $$;
     CREATE TRIGGER dawdle AFTER INSERT ON events FOR EACH ROW EXECUTE FUNCTION dawdle()`,
  );
  const stream = await followIds(`${http.url}/v1/plants/shop/stream`);
  const acknowledged: string[] = [];
  await Promise.all(
    range(8).map(async (writer) => {
      for (const id of range(10).map((batch) => `${writer} ${batch}`))
        await app
          .get(Intake)
          .receive([incoming({ ...oneFrame, time: iso('06:00') }, id)])
          .then(
            () => acknowledged.push(id),
            () => undefined,
          );
    }),
  );
  expect(acknowledged).toHaveLength(70);
  await eventually(() => expect(stream.ids).toEqual(range(70).map((index) => index + 2)));
  expect(
    (await http.all('/plants/shop/events'))
      .slice(1)
      .map(({ id }) => id)
      .sort(),
  ).toEqual(acknowledged.sort());
  const live = await http.get('/plants/shop/state');
  await app.get(Snapshots).dropAll('shop');
  expect(await http.get('/plants/shop/state')).toEqual(live);
});

it('refuses 1e400 and 2^53+1, and takes -0 for 0', async () => {
  const { http } = await start();
  await http.define(shop());
  const count = (quantity: string) =>
    `{"type":"stock.counted","data":{"material":"frame","quantity":${quantity}}}`;
  const receipt = await http.send(['1e400', '9007199254740993', '5', '-0'].map(count).join('\n'));
  expect(receipt).toMatchObject({ accepted: 2, rejected: [{ index: 0 }, { index: 1 }] });
  expect((await http.get('/plants/shop/state')).materials[0].stock).toBe(0);
});

it('stores a plan of 20,000 actions with its outbox rows', async () => {
  const { app, http, url, tick } = await start({ roles: ['api', 'controller'] });
  await http.define(shop({ materials: [{ id: 'frame', backlog: 2 }] }));
  const [small] = await tick();
  const actions = range(20_000).map((index) => ({ ...small!.actions[0]!, id: `a${index}` }));
  const plan = {
    ...small!,
    id: 'large',
    actions,
    changes: { issued: actions.map(({ id }) => id), withdrawn: [] },
  };
  const publisher = await start({ url, roles: [], kafka: new Topics('unused:1').settings });
  await publisher.app
    .get(PlanningQueue)
    .workOn('shop', async () => ({ plan, wakeAt: ms('14:00') }));
  expect((await app.get(EventLog).latestPlan('shop'))!.data.actions).toHaveLength(20_000);
  expect(await http.metrics()).toHaveProperty(
    ['shiftloop_outbox_depth{channel="actions"}'],
    20_000,
  );
});

it('goes on streaming after all its connections are cut', async () => {
  const { http, url } = await start();
  await http.define(shop());
  const stream = await followIds(`${http.url}/v1/plants/shop/stream`);
  await cutConnections(url);
  await eventually(() => http.send({ ...oneFrame, id: 'once' }));
  await eventually(() => expect(stream.ids).toEqual([2]));
});

it('under two replicas, a restart of Postgres brings no crash, no loss and no second plan', async () => {
  const [directory, port] = [scratchDirectory(), await freePort()];
  let postgres = await EmbeddedPostgres.start(directory, { port });
  try {
    const env = { DATABASE_URL: postgres.url, SHIFTLOOP_DEBOUNCE_MS: '0' };
    const replicas = await Promise.all([serve([], env), serve([], env)]);
    await replicas[0].http.define(shop({ start: '2100-01-04T06:00:00Z' }));
    const sending = Promise.all(
      replicas.map(async ({ http }, replica) => {
        for (const index of range(25)) {
          await eventually(() =>
            http.send({
              type: 'order.placed',
              id: `${replica} ${index}`,
              data: { ...order(0.25, '2100-01-04T14:00:00Z').data, order: `${replica} ${index}` },
            }),
          );
          await sleep(100);
        }
      }),
    );
    await sleep(1200);
    await postgres.stop();
    expect(await replicas[0].http.metrics()).not.toHaveProperty('shiftloop_dead_letters_open');
    postgres = await EmbeddedPostgres.start(directory, { port });
    await sending;
    const { http } = replicas[1];
    expect(
      (await http.ok('POST', '/plants/shop/plans')).actions.reduce(
        (sum: number, { quantity }: any) => sum + quantity,
        0,
      ),
    ).toBe(12.5);
    const revisions = (await http.all('/plants/shop/plans')).map(({ revision }) => revision);
    expect(revisions).toEqual(revisions.map((_, index) => index + 1));
    for (const replica of replicas) expect((await replica.stop()).status).toBe(0);
  } finally {
    await postgres.stop();
  }
});

it('takes a plant over from a controller that is paused with its claim', async () => {
  const { http, url } = await start({ clock: { now: Date.now } });
  const paused = await serve(['--role', 'controller'], { DATABASE_URL: url });
  await http.define({ ...hardPlant('hard', 3), start: '2100-01-04T06:00:00Z' } as any);
  await eventually(async () =>
    expect(await query(url, `SELECT FROM planning_claims FOR UPDATE SKIP LOCKED`)).toEqual([]),
  );
  process.kill(paused.pid, 'SIGSTOP');
  try {
    await start({ url, clock: { now: Date.now }, lanes: 1 });
    await eventually(() => http.get('/plants/hard/plans/current'));
  } finally {
    process.kill(paused.pid, 'SIGCONT');
  }
  await eventually(() => expect(paused.output.stderr).toContain('Working again'));
  expect(await http.all('/plants/hard/plans')).toHaveLength(1);
});

it('plans a small plant while slow ones fill every lane, and a broken one fails', async () => {
  const { app, http, url } = await start({ lanes: 1 });
  for (const id of ['slow-1', 'slow-2']) await http.define(hardPlant(id, 60));
  await app
    .get(Intake)
    .define({ ...parsePlant(shop({ id: 'broken' })), skills: null as never }, 'test');
  await http.define(shop());
  await http.ok('POST', '/plants/shop/plans');
  expect(await query(url, `SELECT DISTINCT plant FROM events WHERE type = 'plan.issued'`)).toEqual([
    { plant: 'shop' },
  ]);
  expect((await http.metrics()).shiftloop_planning_failures_total).toBe(1);
});

it('on SIGTERM answers the request under way and ends its streams, which then resume without a gap', async () => {
  const env = { DATABASE_URL: await newDatabase() };
  const first = await serve(['--role', 'api'], env);
  await first.http.define(shop());
  const stream = await followIds(`${first.http.url}/v1/plants/shop/stream`);
  await first.http.send(oneFrame);
  await eventually(() => expect(stream.ids).toEqual([2]));

  const blocker = new Client(env.DATABASE_URL);
  await blocker.connect();
  await blocker.query('BEGIN; SELECT FROM plants FOR UPDATE');
  const underWay = once(
    request(`${first.http.url}/v1/plants/shop/events`, { method: 'POST' }).end(
      JSON.stringify(oneFrame),
    ),
    'response',
  );
  await eventually(async () =>
    expect(await query(env.DATABASE_URL, `SELECT FROM pg_locks WHERE NOT granted`)).not.toEqual([]),
  );
  const ended = first.stop();
  await stream.ended;
  await blocker.end();
  expect(await json((await underWay)[0])).toMatchObject({ accepted: 1 });
  expect((await ended).status).toBe(0);

  const second = await serve(['--role', 'api'], env);
  const resumed = await followIds(`${second.http.url}/v1/plants/shop/stream`, {
    'last-event-id': '2',
  });
  await eventually(() => expect(resumed.ids).toEqual([3]));
  await produced(second.http, 2);
});

describe('at start', () => {
  it.each([
    ['SET DateStyle = German', /DateStyle is German/],
    ['SET synchronous_commit = off', /a crash loses acknowledged events/],
  ])('a database with %s is refused', async (setting, reason) => {
    const url = await newDatabase();
    await query(url, `ALTER DATABASE ${url.split('/').at(-1)} ${setting}`);
    await expect(openDatabase(url)).rejects.toThrow(reason);
  });

  it('a database of a later release is refused', async () => {
    const { url } = await start();
    await query(url, `INSERT INTO shiftloop_migrations VALUES ('Later9000000000000')`);
    expect((await run(['serve'], { DATABASE_URL: url })).stderr).toMatch(
      /a later release has migrated it/,
    );
  });

  it('a misspelt variable is named, in a log of JSON lines', async () => {
    const { stop } = await serve([], { DATABASE_URL: await newDatabase(), SHIFTLOOP_LANE: '3' });
    const lines = (await stop()).stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(lines).toContainEqual(
      expect.objectContaining({
        level: 'warn',
        message: expect.stringContaining('"SHIFTLOOP_LANES"?'),
      }),
    );
  });
});
