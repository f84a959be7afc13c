import { sumOf } from '@shiftloop/plant';
import { changes, issue, lines, made } from '@test/planning';
import {
  absence,
  event,
  iso,
  order,
  reactor,
  REACT,
  shop,
  THREE_SHIFTS,
  Twin,
  WELD,
  welder,
} from '@test/plants';

const START = iso('06:00');
const [EARLY, LATE] = THREE_SHIFTS;
const daily = (more = {}) => shop({ calendar: { shifts: [EARLY] }, actuals: 'assumed', ...more });
const welders = (count: number) =>
  Array.from({ length: count }, (_, index) => welder(`w${index + 1}`));
const hoursOf = (plan: any, worker = 'w1') =>
  sumOf(plan.actions, (action: any) => (action.worker === worker ? action.hours : 0));

describe.each(['resilient', 'skill-mpc', 'water-filling'] as const)('under %s', (policy) => {
  const planOf = (file: object, ...events: object[]) =>
    issue(new Twin(file, ...events), START, policy);

  it('a team works together, and its quantity is on one action', async () => {
    const file = daily({ workers: welders(4), operations: [{ ...WELD, operators: 3 }] });
    const plan = await planOf(file, order(99));
    expect([plan.actions.map(({ type }) => type), made(plan)]).toEqual([
      ['produce', 'assist', 'assist'],
      16,
    ]);
    const away = ['w1', 'w2'].map((worker) =>
      absence(worker, iso('11:00'), undefined, iso('05:00')),
    );
    expect(made(await planOf(file, order(99), ...away))).toBe(10);
  });

  it('one person tends as many machines as their attention allows', async () => {
    const machines = ['m1', 'm2', 'm3'];
    const plan = await planOf(
      daily({
        machines: machines.map((id) => ({ id })),
        operations: [{ ...WELD, machines, operators: 0.5 }],
      }),
      order(99),
    );
    expect(plan.actions).toMatchObject(
      Array(2).fill({ worker: 'w1', hours: 8, share: 0.5, quantity: 16 }),
    );
  });

  it('a machine that runs by itself needs a person only for its set-up', async () => {
    const plan = await planOf(
      daily({ operations: [{ ...WELD, machines: ['m1'], operators: 0, setupHours: 1 }] }),
      order(14),
    );
    expect(lines(plan)).toEqual(['w1 06:00-07:00 setup weld on m1', '07:00-14:00 weld on m1']);
  });

  it('only an unattended batch runs on into closed time', async () => {
    const kiln = (unattended: boolean) =>
      reactor({
        calendar: { shifts: [EARLY], stepMinutes: 120 },
        operations: [{ ...REACT, unattended, batches: [{ machine: 'r1', hours: 10, max: 20 }] }],
      });
    const wanted = order(20, iso('06:00', 6), { material: 'resin' });
    const starts = async (unattended: boolean) => {
      const plan = await planOf(kiln(unattended), wanted);
      return (
        plan.actions.length +
        plan.outlook.filter(({ batches, from }) => batches.length > 0 && from < iso('14:00')).length
      );
    };
    expect([await starts(true), await starts(false)]).toEqual([1, 0]);
  });

  it('nobody works in a break', async () => {
    const calendar = {
      shifts: [
        {
          ...EARLY,
          breaks: [
            { from: '09:00', to: '09:15' },
            { from: '11:30', to: '12:00' },
          ],
        },
      ],
    };
    expect(lines(await planOf(daily({ calendar }), order(99)))).toEqual([
      'w1 06:00-09:00 weld',
      'w1 09:15-11:30 weld',
      'w1 12:00-14:00 weld',
    ]);
  });

  it('a shift that overlaps two others is worked in both', async () => {
    const twin = new Twin(
      daily({
        calendar: { shifts: [EARLY, LATE, { id: 'office', from: '09:00', to: '17:00' }] },
        workers: [welder('w1', { shifts: ['office'] })],
      }),
      order(99),
    );
    expect(lines(await issue(twin, START, policy))).toEqual(['w1 09:00-14:00 weld']);
    expect(lines(await issue(twin, iso('14:00'), policy))).toEqual(['w1 14:00-17:00 weld']);
  });

  it("the limits of a day and a week hold, and a worker's own outrank the plant's", async () => {
    const twin = new Twin(
      daily({
        workingTime: { hoursPerDay: 7, hoursPerWeek: 16 },
        workers: [welder('w1'), welder('w2', { workingTime: { hoursPerDay: 3 } })],
      }),
      order(999),
    );
    const plans = [];
    for (const day of [5, 6, 7, 8]) plans.push(await issue(twin, iso('06:00', day), policy));
    plans.push(await issue(twin, iso('06:00', 12), policy));
    expect(plans.map((plan) => hoursOf(plan))).toEqual([7, 7, 2, 0, 7]);
    expect(plans.map((plan) => hoursOf(plan, 'w2'))).toEqual([3, 3, 3, 3, 3]);
    expect(plans[0]!.notes).toContain(
      'the rota gives "w2" 8 hours in a day, of which only the 3 of hoursPerDay are planned',
    );
  });
});

describe('rest', () => {
  const overtimeWith = async (restHours: number) => {
    const file = shop({
      workingTime: { restHours },
      overtime: { cost: 1, hoursPerShift: 4 },
      workers: [welder('w1', { shifts: ['early'] })],
    });
    return hoursOf(await issue(new Twin(file, order(99)), iso('14:00')));
  };

  it('is never shortened below its limit by overtime', async () => {
    expect([await overtimeWith(11), await overtimeWith(14.5), await overtimeWith(16)]).toEqual([
      4, 1.5, 0,
    ]);
  });

  it('that the rota itself cuts short gets a note', async () => {
    const file = shop({
      workingTime: { restHours: 11 },
      crews: [{ id: 'A', from: '2026-01-05', rotation: ['late', 'early', 'off'] }],
      workers: [welder('w1', { crew: 'A' })],
    });
    expect((await issue(new Twin(file), START)).notes).toEqual([
      `the rota gives "w1" only 8 hours of rest before ${iso('06:00', 6)}, and restHours is 11`,
    ]);
  });
});

it('a team that is larger than the workforce gets a note', async () => {
  const plan = await issue(
    new Twin(daily({ operations: [{ ...WELD, operators: 2 }] }), order(4)),
    START,
  );
  expect(plan).toMatchObject({
    actions: [],
    notes: ['"weld" needs a team of 2, and the plant has 1 worker(s)'],
    orders: [{ expected: null }],
  });
});

describe('among equals', () => {
  const hoursOver = async (
    file: object,
    quantity: number,
    pick: (plan: any, worker: string) => number,
  ) => {
    const days = [5, 6, 7, 8, 9, 10];
    const twin = new Twin(
      {
        ...file,
        materials: [{ id: 'frame', holdingCost: 4 }],
        control: { without: ['outage-stock', 'safety-stock', 'work-ahead'] },
      },
      ...days.map((day) => order(quantity, iso('14:00', day), { order: `${day}` })),
    );
    const plans: object[] = [];
    for (const day of days) plans.push(await issue(twin, iso('06:00', day)));
    return ['w1', 'w2', 'w3'].map((worker) => sumOf(plans, (plan) => pick(plan, worker)));
  };

  it('hours are shared', async () => {
    expect(await hoursOver(daily({ workers: welders(3) }), 16, hoursOf)).toEqual([16, 16, 16]);
  });

  it('overtime is shared', async () => {
    const file = daily({
      workers: welders(3).map((one) => ({ ...one, hoursPerShift: 6 })),
      overtime: { cost: 1, hoursPerShift: 2 },
    });
    const overtime = (plan: any, worker: string) =>
      plan.overtime.find((one: any) => one.worker === worker)?.hours ?? 0;
    expect(await hoursOver(file, 40, overtime)).toEqual([4, 4, 4]);
  });
});

describe('a revision', () => {
  const file = daily({
    pieces: 'whole',
    workers: welders(4),
    calendar: { shifts: [{ ...EARLY, breaks: [{ from: '10:00', to: '10:30' }] }] },
  });

  it('changes nothing without a cause, even in the middle of a piece', async () => {
    const twin = new Twin({ ...file, operations: [{ ...WELD, rate: 0.7 }] }, order(18));
    await issue(twin, START);
    for (const time of ['07:10', '09:50', '10:15', '12:40'])
      expect(changes(await issue(twin, iso(time)))).toEqual([]);
  });

  it("hands an absent person's work to one who is idle, and leaves the others alone", async () => {
    const twin = new Twin(file, order(45));
    await issue(twin, START);
    twin.send(absence('w2', iso('08:00')));
    expect(changes(await issue(twin, iso('08:00')))).toEqual([
      '- w2 06:00-10:00 weld',
      '- w2 10:30-14:00 weld',
      '+ w4 08:00-10:00 weld',
      '+ w4 10:30-14:00 weld',
    ]);
  });

  it('lets work go on that is now needed a day later, and stops work that is not needed at all', async () => {
    const after = async (news: object) => {
      const twin = new Twin(file, order(15));
      await issue(twin, START);
      return changes(await issue(twin.send(news), iso('08:00')));
    };
    expect(await after(order(15, iso('14:00', 6), {}, iso('08:00')))).toEqual([]);
    expect(await after(event(iso('08:00'), 'order.cancelled', { order: 'o1' }))).toEqual([
      '- w1 06:00-10:00 weld',
      '- w1 10:30-14:00 weld',
    ]);
  });
});
