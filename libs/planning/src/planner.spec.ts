import { formatInstant, POLICIES } from '@shiftloop/plant';
import { anyEvents, anyPlant, anyTime } from '@test/arbitraries';
import { issue, lines, made } from '@test/planning';
import { absence, event, iso, order, shop, Twin, WELD, welder, WELDING } from '@test/plants';
import fc from 'fast-check';
import { checkPlan } from '.';

const START = iso('06:00');
const onM1 = { operations: [{ ...WELD, machines: ['m1'] }] };
const novice = (level: number, id = 'w1') => ({ id, skills: { welding: level } });

describe('a plan', () => {
  it('makes what is due, at a cost that splits into its parts', async () => {
    const plan = await issue(
      new Twin(shop(), order(10), order(20, iso('22:00'), { order: 'o2' })),
      START,
    );
    expect(lines(plan)).toEqual(['w1 06:00-13:00 weld']);
    expect(plan).toMatchObject({
      status: 'optimal',
      objective: 32,
      costs: { production: 30, holding: 2, backlog: 0 },
    });
    expect(plan.outlook[0]).toMatchObject({
      shift: 'late',
      production: [{ operation: 'weld', hours: 8, quantity: 16 }],
    });
  });

  it('plans the larger of forecast and orders', async () => {
    const forecast = event(iso('05:00'), 'demand.forecast', {
      material: 'frame',
      from: START,
      to: iso('14:00'),
      quantity: 8,
    });
    expect(made(await issue(new Twin(shop(), forecast, order(5)), START))).toBe(8);
    expect(made(await issue(new Twin(shop(), forecast, order(11)), START))).toBe(11);
  });

  it('is empty for an empty plant, and makes nothing unasked even if that is free', async () => {
    const { id, timeZone, start, calendar } = shop();
    expect(await issue(new Twin({ id, timeZone, start, calendar }), START)).toMatchObject({
      actions: [],
      objective: 0,
    });
    const free = shop({ materials: [{ id: 'frame' }], operations: [{ ...WELD, unitCost: 0 }] });
    expect(made(await issue(new Twin(free, order(3)), START))).toBe(3);
  });

  it('rounds times up to roundToMinutes, or not at all, and never quantities', async () => {
    const plan = await issue(new Twin(shop(), order(3.1)), START);
    expect([lines(plan), made(plan)]).toEqual([['w1 06:00-07:45 weld'], 3.1]);
    expect(
      made(await issue(new Twin(shop({ control: { roundToMinutes: 0 } }), order(3.1)), START)),
    ).toBe(3.1);
  });

  it('covers only the hours that remain', async () => {
    expect(lines(await issue(new Twin(shop(), order(99)), iso('10:07')))).toEqual([
      'w1 10:15-14:00 weld',
    ]);
  });

  it('covers the next shift while the plant is closed, and has goods ready that are due at night', async () => {
    const days = shop({ calendar: { shifts: [{ id: 'day', from: '06:00', to: '14:00' }] } });
    const plan = await issue(new Twin(days, order(4, iso('23:00', 6))), iso('20:00'));
    expect([plan.period.from, made(plan)]).toEqual([iso('06:00', 6), 4]);
  });

  it('gives two people on one machine their turns', async () => {
    const twin = new Twin(
      shop({
        ...onM1,
        workers: [welder('w1', { hoursPerShift: 5 }), welder('w2', { hoursPerShift: 3 })],
      }),
      order(99),
    );
    expect(lines(await issue(twin, START))).toEqual([
      'w1 06:00-11:00 weld on m1',
      'w2 11:00-14:00 weld on m1',
    ]);
  });

  it('uses a broken machine only from when it is expected back, and not once that has passed', async () => {
    const failed = (more: object) =>
      new Twin(
        shop(onM1),
        order(99),
        event(iso('05:00'), 'machine.failed', { machine: 'm1', ...more }),
      );
    expect(lines(await issue(failed({ expectedBack: iso('09:50') }), START))).toEqual([
      'w1 10:00-14:00 weld on m1',
    ]);
    expect(lines(await issue(failed({ expectedBack: iso('05:30') }), START))).toEqual([]);
    expect((await issue(failed({}), START)).shortfalls).toMatchObject([
      { limit: 'machine', machines: ['m1'], reason: '"m1" is down' },
    ]);
  });

  it('makes an input before it is used, and no more than the inputs allow', async () => {
    const chain = shop({
      materials: [{ id: 'frame' }, { id: 'tube' }, { id: 'bar', stock: 13 }],
      operations: [
        { ...WELD, inputs: { tube: 2 } },
        { id: 'cut', rate: 8, inputs: { bar: 1 }, outputs: { tube: 1 } },
      ],
    });
    const plan = await issue(new Twin(chain, order(10)), START);
    expect(lines(plan)).toEqual(['w1 06:00-07:45 cut', 'w1 07:45-11:00 weld']);
    expect([made(plan, 'cut'), made(plan)]).toEqual([13, 6.5]);
  });

  it('counts on an expected delivery only in later periods', async () => {
    const plant = shop({
      materials: [{ id: 'frame' }, { id: 'tube' }],
      operations: [{ ...WELD, inputs: { tube: 1 } }],
    });
    const plan = await issue(
      new Twin(
        plant,
        order(6),
        event(iso('05:00'), 'delivery.expected', {
          delivery: 'd',
          material: 'tube',
          quantity: 6,
          due: iso('05:30'),
        }),
      ),
      START,
    );
    expect(plan).toMatchObject({
      actions: [],
      shortfalls: [{ limit: 'material', input: 'tube', periods: 1 }],
    });
  });

  it('costs the same whatever the ids', async () => {
    const cost = async ([worker, skill, machine, material, operation]: string[]) => {
      const plant = shop({
        skills: [{ ...WELDING, id: skill }],
        workers: [{ id: worker, skills: { [skill!]: 0.5 } }],
        machines: [{ id: machine }],
        materials: [{ id: material, backlog: 10 }],
        operations: [
          { ...WELD, id: operation, skill, machines: [machine], outputs: { [material!]: 1 } },
        ],
      });
      return (await issue(new Twin(plant), START)).objective;
    };
    for (const id of ['op-1', 'Anna Maria', '7a', '__proto__', 'constructor'])
      expect(await cost(Array(5).fill(id))).toBe(114);
  });
});

describe('absence and expiry in a night shift', () => {
  const tuesdayOff = absence('w1', iso('00:00', 6), iso('00:00', 7), iso('05:00'));

  it("being absent on Tuesday blocks that part of Monday's night shift", async () => {
    expect(lines(await issue(new Twin(shop(), order(99), tuesdayOff), iso('22:00')))).toEqual([
      'w1 22:00-00:00 weld',
    ]);
  });

  it('but no part of a shift that ends at midnight', async () => {
    const plant = shop({ calendar: { shifts: [{ id: 'late', from: '16:00', to: '00:00' }] } });
    expect(lines(await issue(new Twin(plant, order(99), tuesdayOff), iso('16:00')))).toEqual([
      'w1 16:00-00:00 weld',
    ]);
  });

  it('a certificate that expires at 02:00 allows no work after it, and its renewal is asked for', async () => {
    const granted = event(iso('05:00'), 'certification.granted', {
      worker: 'w1',
      skill: 'welding',
      expires: iso('02:00', 6),
    });
    expect(lines(await issue(new Twin(shop(), order(99), granted), iso('22:00')))).toEqual([
      'w1 22:00-02:00 weld',
      'w1 22:00-06:00 assess welding',
    ]);
  });
});

describe('a plan that cannot meet demand', () => {
  it('makes what it can and names the skill and the shift', async () => {
    const plan = await issue(new Twin(shop(), order(20)), START);
    expect(made(plan)).toBe(16);
    expect(plan.shortfalls).toMatchObject([
      {
        material: 'frame',
        quantity: 4,
        shift: 'early',
        periods: 1,
        limit: 'skill',
        skill: 'welding',
      },
    ]);
  });

  it('trains a stand-in while the only certified worker is away', async () => {
    const plan = await issue(
      new Twin(
        shop({ workers: [welder('w1'), novice(0.5, 'w2')] }),
        order(10),
        absence('w1', iso('05:00')),
      ),
      START,
    );
    expect(lines(plan)).toEqual(['w2 06:00-08:00 train welding']);
    expect(plan.shortfalls).toMatchObject([
      { shift: 'early', skill: 'welding', reason: 'nobody certified in "welding" is at work' },
    ]);
  });
});

describe('every plan and revision', () => {
  it.each(POLICIES)('of %s passes the independent checker', async (policy) => {
    const times = fc
      .array(anyTime(16), { minLength: 3, maxLength: 3 })
      .map((found) => found.sort((a, b) => a - b).map(formatInstant));
    let actions = 0;
    await fc.assert(
      fc.asyncProperty(anyPlant, anyEvents(16), times, async (plant, events, moments) => {
        const twin = new Twin(plant, ...events);
        for (const time of moments) {
          const state = twin.state(time);
          const plan = await issue(twin, time, policy);
          expect(checkPlan(state, plan.actions, Date.parse(plan.from))).toEqual([]);
          expect(plan.objective).toBeGreaterThanOrEqual((plan.bound ?? 0) - 1e-3);
          actions += plan.actions.length;
        }
      }),
    );
    expect(actions).toBeGreaterThan(300);
  });
});
