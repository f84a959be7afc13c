import { Scheduler } from '@shiftloop/controller';
import { HOUR, MINUTE } from '@shiftloop/plant';
import { PlanningQueue } from '@shiftloop/store';
import { query } from '@test/database';
import { eventually } from '@test/eventually';
import { changes, lines } from '@test/planning';
import { absence, event, iso, ms, order, reactor, shop, WELD, welder } from '@test/plants';
import { runServices, type TestServices } from '@test/services';

let services: TestServices;
const others: TestServices[] = [];

beforeEach(async () => void (services = await runServices()));
afterEach(() => Promise.all([services, ...others.splice(0)].map(({ stop }) => stop())));

const busy = (more = {}) => shop({ materials: [{ id: 'frame', backlog: 1000 }], ...more });
const ids = (plans: { id: string }[]) => plans.map(({ id }) => id);

async function replica(options = {}) {
  others.push(await runServices({ url: services.url, clock: services.clock, ...options }));
  return others.at(-1)!;
}

describe('the controller', () => {
  it('plans each shift once, and all of it even if it wakes a moment late', async () => {
    await services.http.define(busy());
    expect(ids(await services.tick())).toEqual(['20260105T0600Z-r1']);
    expect(await services.tick(ms('13:59'))).toEqual([]);
    expect((await services.tick(ms('14:00') + 400)).map(lines)).toEqual([['w1 14:00-22:00 weld']]);
  });

  it('makes one revision of a burst of events, after the debounce', async () => {
    await services.http.define(shop({ workers: [welder('w1'), welder('w2')] }));
    await services.tick();
    await services.tick(ms('09:59'));
    await services.http.send([absence('w1', iso('09:59'))]);
    expect(await services.tick(ms('09:59') + 1999)).toEqual([]);
    await services.http.send(order(4));
    const plans = await services.tick(ms('09:59') + 2000);
    expect(plans).toMatchObject([{ revision: 2, position: 4, from: iso('10:00') }]);
    expect(changes(plans[0]!)).toEqual(['+ w2 10:00-12:00 weld']);
  });

  it('plans the current shift after downtime, not the missed ones', async () => {
    await services.http.define(busy());
    await services.tick();
    expect(await services.tick(ms('17:00', 8))).toMatchObject([
      { id: '20260108T1400Z-r1', from: iso('17:00', 8) },
    ]);
  });

  it('plans ahead while the plant is closed, and leaves that plan alone at its start', async () => {
    await services.http.define(
      busy({ calendar: { shifts: [{ id: 'day', from: '06:00', to: '14:00' }] } }),
    );
    await services.tick();
    expect(ids(await services.tick(ms('14:00')))).toEqual(['20260106T0600Z-r1']);
    expect(await services.tick(ms('06:00', 6))).toEqual([]);
  });

  it('wakes for an event that was dated ahead, and for a repair that is overdue', async () => {
    await services.http.define(busy({ operations: [{ ...WELD, machines: ['m1'] }] }));
    await services.http.send(
      event(iso('08:00'), 'machine.failed', { machine: 'm1', expectedBack: iso('10:00') }),
    );
    await services.tick();
    expect((await services.tick(ms('08:00'))).map(lines)).toEqual([['w1 10:00-14:00 weld on m1']]);
    expect((await services.tick(ms('10:00'))).map(lines)).toEqual([[]]);
  });

  it.each(['2026-03-28', '2026-10-24'])(
    'plans a change of shift at 02:30 exactly once in the night after %s',
    async (day) => {
      const shifts = [
        { id: 'a', from: '02:30', to: '14:30' },
        { id: 'b', from: '14:30', to: '02:30' },
      ];
      const evening = Date.parse(`${day}T22:00Z`);
      services.clock.time = evening;
      await services.http.define(
        busy({ timeZone: 'Europe/Berlin', start: `${day}T14:30`, calendar: { shifts } }),
      );
      const planned = [];
      for (let time = evening; time < evening + 6 * HOUR; time += 15 * MINUTE)
        planned.push(...(await services.tick(time)));
      expect(planned.map(({ period, revision }) => [period.shift, revision])).toEqual([
        ['b', 1],
        ['a', 1],
      ]);
    },
  );

  it('answers a request with a new revision only if something is new', async () => {
    await replica({ lanes: 1, roles: ['controller'] });
    await services.http.define(shop());
    const replan = () => services.http.ok('POST', '/plants/shop/plans');
    const first = await replan();
    expect(await replan()).toEqual(first);
    await services.http.send(order(4));
    expect(await replan()).toMatchObject({ revision: 2, actions: [{ quantity: 4 }] });
  });

  it('plans without a reference until it has one, and computes it again when the demand changes', async () => {
    const product = (quantity: number) => ({
      maxDisposal: 2,
      disposalCost: 1,
      regularDemand: { quantity, everyHours: 4 },
    });
    const control = { horizon: 6, terminal: 'reference', reference: { cycleHours: 8 } };
    const references = (count: number) =>
      eventually(async () => {
        const events = await services.http.all('/plants/shop/events?type=reference.computed');
        expect(events).toHaveLength(count);
        return events.map(({ data }) =>
          data.batches.reduce((total: number, { size }: any) => total + size, 0),
        );
      });
    await services.http.define(reactor({ control }, product(10)));
    expect(await services.tick()).toMatchObject([
      { notes: [expect.stringContaining('no reference schedule exists yet')] },
    ]);
    expect(await references(1)).toEqual([expect.closeTo(20.2, 5)]);
    expect(await services.tick(ms('06:00') + 2000)).toMatchObject([{ revision: 2, notes: [] }]);

    await services.tick(ms('15:00'));
    await services.http.send({
      type: 'demand.forecast',
      data: { material: 'resin', from: iso('06:00'), to: iso('06:00', 6), quantity: 120 },
    });
    await services.tick(ms('16:00'));
    expect(await references(2)).toEqual([expect.closeTo(20.2, 5), expect.closeTo(40.4, 5)]);
  });

  it('issues one plan for each plant, period and revision, however many controllers run', async () => {
    const controllers = [services, await replica(), await replica()];
    for (const id of ['a', 'b', 'c', 'd']) await services.http.define(busy({ id }));
    for (const time of [ms('06:00'), ms('14:00')]) {
      const plans = (await Promise.all(controllers.map(({ tick }) => tick(time)))).flat();
      expect(plans.map(({ plant, revision }) => plant + revision).sort()).toEqual([
        'a1',
        'b1',
        'c1',
        'd1',
      ]);
    }
  });

  it('takes in events during a solve, and plans again for them', async () => {
    await services.http.define(shop());
    await services.app.get(PlanningQueue).workOnDue(async () => {
      await services.http.send(order(4));
      return { seen: { time: services.clock.time, position: 1 }, wakeAt: ms('14:00') };
    });
    expect((await services.tick(ms('06:00') + 2000)).map(lines)).toEqual([['w1 06:00-08:00 weld']]);
  });

  it('cannot issue a plan once its claim has run out and another has taken it', async () => {
    await services.http.define(busy());
    const other = await replica();
    const outcome = services.app.get(PlanningQueue).workOnDue(async () => {
      await query(services.url, `UPDATE planning_claims SET expires_at = '-infinity'`);
      const plan = (await other.app.get(Scheduler).planNow('shop'))!;
      return { plan: { ...plan, id: 'second' }, wakeAt: 0 };
    });
    await expect(outcome).rejects.toThrow('another controller has taken over');
    expect(ids(await services.http.all('/plants/shop/plans'))).toEqual(['20260105T0600Z-r1']);
  });
});
