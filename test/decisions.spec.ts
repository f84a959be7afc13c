import { lines } from '@test/planning';
import { absence, event, iso, ms, order, shop, welder } from '@test/plants';
import { runServices, type TestServices } from '@test/services';

let services: TestServices;
const get = (path: string) => services.http.get(`/plants/shop/${path}`);
const whatIf = (body: object) => services.http.request('POST', '/v1/plants/shop/what-if', body);
const leave = {
  type: 'absence.reported',
  data: { absence: 'x', worker: 'w1', from: iso('06:00') },
};

// Two welders have 32 frames to make. One leaves at 10:00, and 20 frames are reported.
beforeAll(async () => {
  const { http, tick, clock } = (services = await runServices());
  await http.define(shop({ workers: [welder('w1'), welder('w2')] }));
  await http.send([order(16, iso('13:00')), order(16, iso('14:00'), { order: 'o2' })]);
  await tick(ms('06:00') + 5000);
  clock.time = ms('10:00') - 5000;
  await http.send({
    ...absence('w2', iso('10:00'), undefined, iso('09:59')),
    source: 'hr',
    id: '1',
  });
  await tick(ms('10:00'));
  clock.time = ms('14:00');
  await http.send(event(iso('14:00'), 'production.reported', { operation: 'weld', quantity: 20 }));
  await tick(ms('14:01'));
});
afterAll(() => services.stop());

describe('projections', () => {
  it('show the plan that was in force at a past time', async () => {
    const revisions = [iso('07:00'), iso('11:00'), iso('05:00')].map(
      async (at) => (await get(`overview?at=${at}`)).plan?.revision,
    );
    expect(await Promise.all(revisions)).toEqual([1, 2, undefined]);
    expect((await get(`overview?at=${iso('11:00')}`)).alerts).toMatchObject([
      { severity: 'critical', kind: 'shortfall' },
    ]);
  });

  it('put the order at risk that is due last, and call it late afterwards', async () => {
    expect((await get(`orders-at-risk?at=${iso('07:00')}`)).orders).toEqual([]);
    expect((await get(`orders-at-risk?at=${iso('11:00')}`)).orders).toMatchObject([
      { id: 'o2', status: 'at-risk', short: 8, expected: iso('22:00') },
    ]);
    expect((await get('orders-at-risk')).orders).toMatchObject([
      { id: 'o2', status: 'late', short: 12 },
    ]);
    expect((await get(`stock?at=${iso('11:00')}`)).materials[0].plannedBacklog.slice(0, 2)).toEqual(
      [8, 0],
    );
  });

  it('set each shift against its plan, whatever the number of shifts asked for', async () => {
    const first = {
      shift: 'early',
      cost: 140,
      costs: { backlog: 120, production: 20 },
      service: 0.625,
      outputs: [{ material: 'frame', planned: 24, actual: 20 }],
    };
    expect((await get('shifts')).shifts).toMatchObject([first]);
    const later = async (count: number) =>
      (await get(`shifts?at=${iso('15:00', 6)}&count=${count}`)).shifts;
    expect(await later(9)).toHaveLength(4);
    expect(await later(1)).toEqual((await later(9)).slice(-1));
    expect(await later(1)).toMatchObject([{ cost: 120, service: null }]);
  });
});

it('the difference of two revisions names the event behind it', async () => {
  const { plan } = await get(`overview?at=${iso('11:00')}`);
  const difference = await get(`plans/${plan.id}/diff`);
  expect(lines({ actions: difference.removed } as any)).toEqual(['w2 06:00-14:00 weld']);
  expect(difference).toMatchObject({
    added: [],
    causes: [{ source: 'hr', id: '1' }],
    shortfallsAdded: [{ quantity: 8 }],
  });
  expect(await get(`plans/${difference.earlier}/diff?against=${plan.id}`)).toEqual(difference);
  expect((await services.http.request('GET', '/v1/plants/shop/plans/%00/diff')).status).toBe(404);
});

describe('a what-if', () => {
  it('compares with the baseline, and stores nothing', async () => {
    const tables = ['events', 'snapshots', 'dead_letters', 'outbox', 'plants'];
    const stored = () =>
      Promise.all(tables.map((table) => services.database.query(`SELECT * FROM ${table}`)));
    const before = await stored();
    const { body } = await whatIf({
      events: [leave, { type: 'machine.failed', data: { machine: 'm9' } }],
    });
    expect(body.plan.actions).toEqual([]);
    expect(body.difference.removed).toEqual(body.baseline.actions);
    expect(body.difference).toMatchObject({
      shortfallsAdded: [{ quantity: 12 }],
      shortfallsEased: [],
    });
    expect(body.difference.objective).toBeGreaterThan(1000);
    expect(body.anomalies).toMatchObject([{ reason: 'unknown machine "m9"' }]);
    expect((await whatIf({ events: [{ type: 'nonsense' }] })).status).toBe(400);
    expect(await stored()).toEqual(before);
  });

  it('can change the past, by an earlier event or a retraction', async () => {
    const short = async (events: object[]) =>
      (await whatIf({ events, at: iso('11:00') })).body.plan.shortfalls[0]?.quantity;
    expect(await short([])).toBe(8);
    expect(await short([{ ...leave, time: iso('05:00') }])).toBe(24);
    expect(await short([{ type: 'event.retracted', data: { source: 'hr', id: '1' } }])).toBe(2);
  });

  it('refuses an event that its plan could not know', async () => {
    expect((await whatIf({ events: [{ ...leave, time: iso('20:00') }] })).body.detail).toMatch(
      /events\[0\]: its time is after/,
    );
  });
});
