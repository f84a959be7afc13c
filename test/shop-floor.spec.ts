import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sumOf } from '@shiftloop/plant';
import { run, runJson, scratchDirectory } from '@test/cli';
import { describeUnless } from '@test/optional-suite';
import { lines, made } from '@test/planning';
import { incoming, iso, order, shop, WELD, welder } from '@test/plants';
import { casePath, NO_CASES } from '@test/public-data';
import { runServices } from '@test/services';

const SHOP = shop({
  actuals: 'assumed',
  pieces: 'whole',
  workers: [welder('w1'), welder('w2')],
  materials: [{ id: 'frame' }, { id: 'welded' }, { id: 'tube' }],
  operations: [
    { id: 'cut', rate: 8, machines: ['m2'], operators: 0, setupHours: 0.5, outputs: { tube: 1 } },
    { ...WELD, machines: ['m1'], operators: 2, inputs: { tube: 1 }, outputs: { welded: 1 } },
    { id: 'plate', inputs: { welded: 1 }, outputs: { frame: 1 }, outside: { days: 1 } },
  ],
});

it('the command line shows set-ups, teams, sends and machines that run by themselves', async () => {
  const files = [SHOP, [order(4)]].map((content) => {
    const path = join(scratchDirectory(), 'input.json');
    writeFileSync(path, JSON.stringify(content));
    return path;
  });
  const { stdout } = await run(['plan', ...files]);
  for (const row of [
    /w\d +06:00-06:30 +setup +cut +m2/,
    /\n +06:30-07:00 +produce +cut, runs by itself/,
    /w\d .* assist +weld +m1 +2\n/,
    /08:45 +send +plate, arrives Tue 01-06 08:45 +4/,
  ])
    expect(stdout).toMatch(row);
});

describe('the services', () => {
  let services: Awaited<ReturnType<typeof runServices>>;
  beforeAll(async () => {
    services = await runServices();
    await services.http.define(SHOP);
  });
  afterAll(() => services.stop());

  it('store the new actions, and follow the goods and set-ups through them', async () => {
    await services.http.send(order(4));
    const [plan] = await services.tick();
    expect(plan!.actions.map(({ type }) => type).sort()).toEqual([
      'assist',
      'produce',
      'produce',
      'send',
      'setup',
    ]);
    expect((await services.tick(Date.parse(iso('14:00'))))[0]!.actions).toEqual([]);
    await services.tick(Date.parse(iso('14:00', 6)));
    const state = await services.http.get('/plants/shop/state');
    expect(state.machines[1]).toMatchObject({ setUpFor: 'cut' });
    expect(state.materials.map(({ stock, backlog }: any) => stock + backlog)).toEqual([0, 0, 0]);
  });

  it('take an event whose workingTime was dropped when it was first stored for a duplicate', async () => {
    for (const workingTime of ['part time', { hoursPerWeek: 20 }]) {
      const worker = JSON.stringify(workingTime);
      const [former, sent] = [{}, { workingTime }].map((more) => ({
        type: 'worker.joined',
        time: iso('05:00'),
        source: 'hr',
        id: worker,
        data: { worker, ...more },
      }));
      await services.http.send(former!);
      expect(await services.http.send(sent!)).toMatchObject({ accepted: 0, duplicates: 1 });
      expect((incoming(sent!, 'id') as any).event.data.workingTime?.hoursPerWeek).toBe(
        (workingTime as any).hoursPerWeek,
      );
    }
  });
});

describeUnless(
  NO_CASES,
  'small shops with set-ups, pieces and teams',
  () => {
    const filesOf = (name: string) =>
      ['plant.yaml', 'events.jsonl'].map((file) => casePath('shop-floor', name, file));
    const planOf = (name: string, ...flags: string[]) =>
      runJson(['plan', ...filesOf(name), ...flags]);
    const quantities = ({ actions }: any) => actions.map(({ quantity }: any) => quantity);
    const dueToday = ({ orders }: any) => orders.filter(({ due }: any) => due < '2026-03-03');

    it.each([
      ['whole-pieces', [5, 5]],
      ['multi-machine', [80, 80, 80]],
      ['team', []],
    ])('%s makes %j', async (name, expected) => {
      expect(quantities(await planOf(name))).toEqual(expected);
    });

    it('team makes 40 without the absence', async () => {
      const [plant, events] = filesOf('team');
      const path = join(scratchDirectory(), 'events.jsonl');
      writeFileSync(path, readFileSync(events!, 'utf8').split('\n')[0]!);
      expect(made(await runJson(['plan', plant!, path]), 'bend')).toBe(40);
    });

    it('chain-one-piece only welds today, and is ready on Wednesday', async () => {
      expect(await planOf('chain-one-piece')).toMatchObject({
        actions: [{ operation: 'weld' }],
        orders: [{ expected: '2026-03-04T13:00:00.000Z' }],
      });
    });

    it('split-runs has eight runs, and nothing short', async () => {
      expect(await planOf('split-runs')).toMatchObject({ actions: { length: 8 }, shortfalls: [] });
    });

    it("changeover meets today's orders with three set-ups", async () => {
      const plan = await planOf('changeover');
      expect(plan.actions.filter(({ type }: any) => type === 'setup')).toHaveLength(3);
      expect(dueToday(plan).map(({ lateHours }: any) => lateHours)).toEqual([0, 0, 0, 0]);
    });

    it('curing paints on Monday and fits on Tuesday', async () => {
      const plan = await planOf('curing');
      expect([made(plan, 'paint'), made(plan, 'fit')]).toEqual([40, 0]);
      expect(plan.outlook[0].production).toMatchObject([{ operation: 'fit', quantity: 40 }]);
    });

    it('overnight-kiln is fired on Monday, on time', async () => {
      const { actions, outlook, orders } = await planOf('overnight-kiln');
      const [start] = [...actions, ...outlook.filter(({ batches }: any) => batches.length > 0)];
      expect([start.from.slice(0, 10), orders[0].lateHours]).toEqual(['2026-03-02', 0]);
    });

    it('breaks are kept', async () => {
      expect(lines(await planOf('breaks')).map((line) => line.split(' ')[1])).toEqual([
        '05:00-09:00',
        '09:30-13:00',
      ]);
    });

    it('overlap has 120 by 22:00', async () => {
      expect((await planOf('overlap')).orders).toMatchObject([{ lateHours: 0 }]);
    });

    it('rest-time has no overtime, and a note on the rota', async () => {
      expect(await planOf('rest-time', '--at', '2026-03-02T22:00:00+01:00')).toMatchObject({
        actions: [],
        overtime: [],
        notes: [expect.stringContaining('hours of rest')],
      });
    });

    it('fairness gives each about a third of the week', async () => {
      const { plans } = await runJson([
        'replay',
        ...filesOf('fairness'),
        '--until',
        '2026-03-07T00:00:00Z',
      ]);
      const actions = plans.flatMap((plan: any) => plan.actions);
      const hours = ['w1', 'w2', 'w3'].map((worker) =>
        sumOf(actions, (one: any) => (one.worker === worker ? one.hours : 0)),
      );
      expect(hours).toEqual([16, 16, 8]);
    });
  },
  false,
);
