import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, runJson, scratchDirectory } from '@test/cli';
import { describeUnless } from '@test/optional-suite';
import { made } from '@test/planning';
import { incoming, iso, ms, order, shop, THREE_SHIFTS } from '@test/plants';
import { casePath, NO_CASES } from '@test/public-data';
import { runServices, type TestServices } from '@test/services';

const PLANT = shop({ calendar: { shifts: [THREE_SHIFTS[0]] } });

describe('orders over HTTP', () => {
  let services: TestServices;
  const ask = (body: object, plant = 'shop') =>
    services.http.request('POST', `/v1/plants/${plant}/promise`, body);
  const stored = () => services.database.query('SELECT * FROM events ORDER BY position');

  beforeAll(async () => {
    services = await runServices();
    await services.http.define(PLANT);
    await services.http.send(order(24, iso('10:00', 6)));
    await services.tick(ms('06:00'));
  });
  afterAll(() => services.stop());

  it('are promised, with nothing stored', async () => {
    const before = await stored();
    expect((await ask({ material: 'frame', quantity: 12 })).body).toEqual({
      earliest: iso('08:00', 7),
    });
    expect(
      (await ask({ material: 'frame', quantity: 12, priority: 1, due: iso('12:00') })).body.delays,
    ).toEqual([{ order: 'o1', hours: 22 }]);
    expect(await stored()).toEqual(before);
  });

  it.each([
    [{ material: 'sofa', quantity: 1 }, 'unknown material "sofa"'],
    [{ material: 'frame', quantity: 0 }, 'quantity'],
    [{ material: 'frame', quantity: 1, due: 'soon' }, 'due'],
    [{ material: 'frame', quantity: 1, priorty: 1 }, 'Did you mean "priority"?'],
  ])('are not promised for %j', async (request, problem) => {
    expect(await ask(request)).toMatchObject({
      status: 400,
      body: { problems: [expect.stringContaining(problem)] },
    });
    expect((await ask({ material: 'frame', quantity: 1 }, 'other')).status).toBe(404);
  });

  it.each([['high'], [1.5], [3]])(
    'are duplicates of those that were stored without their priority %j',
    async (priority) => {
      const [former, sent] = [{}, { priority }].map((more) => ({
        ...order(1, iso('14:00', 9), { order: `p ${priority}`, ...more }),
        source: 'erp',
        id: `${priority}`,
      }));
      await services.http.send(former!);
      expect(await services.http.send(sent!)).toMatchObject({ accepted: 0, duplicates: 1 });
      expect((incoming(sent!, 'id') as any).event.data.priority).toBe(
        priority === 3 ? 3 : undefined,
      );
    },
  );
});

describe('orders on the command line', () => {
  const files = () =>
    [PLANT, [order(24)]].map((content) => {
      const path = join(scratchDirectory(), 'input.json');
      writeFileSync(path, JSON.stringify(content));
      return path;
    });

  it('are a table in a plan', async () => {
    expect((await run(['plan', ...files()])).stdout).toMatch(
      /\no1 +frame +24 .*Tue 01-06 10:00 +20 +everybody certified/,
    );
  });

  it('are promised', async () => {
    const ask = (quantity: string) =>
      run(['promise', ...files(), '--material', 'frame', '--quantity', quantity]);
    expect((await ask('12')).stdout).toMatch(
      /^12 of "frame" can be promised for Wed .*01-07 08:00/,
    );
    expect(await ask('a dozen')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('"a dozen"'),
    });
  });
});

describeUnless(
  NO_CASES,
  'small shops with known answers',
  () => {
    const planOf = (name: string) =>
      runJson([
        'plan',
        ...['plant.yaml', 'events.jsonl'].map((file) => casePath('shop-floor', name, file)),
      ]);
    const total = (plan: any) =>
      [...new Set<string>(plan.actions.map(({ operation }: any) => operation))].map((operation) =>
        made(plan, operation),
      );

    it.each([
      ['unit-cost', [10]],
      ['priority', [32]],
      ['min-stock', [25]],
    ])('%s makes %j', async (name, quantities) => {
      expect(total(await planOf(name))).toEqual(quantities);
    });

    it.each(['far-due', 'due-midshift'])('%s is on time', async (name) => {
      const plan = await planOf(name);
      expect(total(plan)[0]).toBeGreaterThan(0);
      expect(new Set(plan.orders.map(({ lateHours }: any) => lateHours))).toEqual(new Set([0]));
    });

    it('order-dates has each finish time', async () => {
      expect((await planOf('order-dates')).orders.map(({ expected }: any) => expected)).toEqual([
        '2026-03-02T11:00:00.000Z',
        '2026-03-04T09:00:00.000Z',
        '2026-03-06T09:00:00.000Z',
      ]);
    });

    it('buy-lead makes nothing before its purchase arrives', async () => {
      const { actions, outlook } = await planOf('buy-lead');
      const buys = actions.filter(({ type }: any) => type === 'buy');
      expect(buys).toEqual(actions);
      const [first] = [...buys, ...outlook.flatMap(({ purchases = [] }) => purchases)];
      expect(first.quantity).toBeGreaterThanOrEqual(40);
      const working = outlook.find(({ production }: any) => production.length > 0);
      expect(working.from >= first.arrives && first.arrives >= '2026-03-09').toBe(true);
    });
  },
  false,
);
