import { issue, lines, made } from '@test/planning';
import { STALLED } from '.';
import { event, hardPlant, iso, order, shop, THREE_SHIFTS, Twin, WELD } from '@test/plants';

const DAYS = { shifts: [THREE_SHIFTS[0]] };
const GATE = { ...WELD, id: 'weld-gate', outputs: { gate: 1 } };
const daily = (more = {}) => shop({ calendar: DAYS, ...more });
const framesAndGates = (frame: object, gate: object) =>
  daily({
    materials: [
      { id: 'frame', ...frame },
      { id: 'gate', ...gate },
    ],
    operations: [WELD, GATE],
  });
const gates = (quantity: number, due: string, more = {}) =>
  order(quantity, due, { order: 'o2', material: 'gate', ...more });
const planOf = (file: object, ...events: object[]) =>
  issue(new Twin(file, ...events), iso('06:00'));

// One welder makes 16 frames a day, and 20 days lie between now and the due time.
describe('an order that is due beyond the horizon', () => {
  const FAR = iso('14:00', 24);

  it('is begun as soon as it has to be, and no sooner', async () => {
    const tight = await planOf(daily(), order(314, FAR));
    expect(made(tight)).toBeGreaterThanOrEqual(10);
    expect(tight.orders).toMatchObject([{ lateHours: 0 }]);
    expect(made(await planOf(daily(), order(100, FAR)))).toBe(0);
  });

  it.each([
    ['closed days', { calendar: { ...DAYS, closed: ['2026-01-20', '2026-01-21'] } }, []],
    [
      'planned downtime',
      {},
      [{ type: 'downtime.planned', data: { downtime: 'd', machine: 'm1' } }],
    ],
    ['planned absence', {}, [{ type: 'absence.reported', data: { absence: 'a', worker: 'w1' } }]],
  ])('is begun sooner for %s', async (_, more, outages) => {
    const operations = [{ ...WELD, machines: ['m1'] }];
    const span = { from: iso('00:00', 20), to: iso('00:00', 22) };
    const events = outages.map(({ type, data }) => event(iso('05:00'), type, { ...data, ...span }));
    expect(made(await planOf(daily({ operations }), order(284, FAR)))).toBe(0);
    const plan = await planOf(daily({ operations, ...more }), order(284, FAR), ...events);
    expect(made(plan)).toBeGreaterThanOrEqual(12);
  });

  it('counts the hours of every level of its bill of materials', async () => {
    const plan = await planOf(
      daily({
        materials: [{ id: 'frame' }, { id: 'gate', holdingCost: 1 }],
        operations: [WELD, { ...GATE, inputs: { frame: 3 } }],
      }),
      gates(79, FAR),
    );
    expect(made(plan) + made(plan, 'weld-gate')).toBeGreaterThanOrEqual(12);
  });

  it('is left to the horizon by the published policy', async () => {
    const twin = new Twin(daily(), order(314, FAR));
    const plan = await issue(twin, iso('06:00'), 'skill-mpc');
    expect(made(plan)).toBe(0);
    expect(plan.orders![0]!.lateHours).toBeGreaterThan(9 * 24);
  });
});

describe('among orders', () => {
  it('a firm one is made, whatever a unit costs', async () => {
    const plan = await planOf(daily({ operations: [{ ...WELD, unitCost: 9000 }] }), order(7));
    expect(made(plan)).toBe(7);
  });

  it('priority outranks any backlog cost', async () => {
    const file = framesAndGates({ backlogCost: 5000 }, { backlogCost: 0.1 });
    const plan = await planOf(file, order(16), gates(12, iso('14:00'), { priority: 9 }));
    expect([made(plan, 'weld-gate'), made(plan)]).toEqual([12, 4]);
    expect(made(await planOf(file, order(16), gates(12, iso('14:00'))))).toBe(16);
  });

  it('goods are kept for an urgent one that is due later', async () => {
    const twin = new Twin(
      daily({ actuals: 'assumed' }),
      order(10),
      order(28, iso('14:00', 6), { order: 'urgent', priority: 1 }),
    );
    const { orders } = await issue(twin, iso('06:00'));
    expect(orders).toMatchObject([
      { id: 'o1', deferred: 6 },
      { id: 'urgent', lateHours: 0 },
    ]);
    expect(twin.material(iso('15:00')).stock).toBeCloseTo(12);
  });

  it.each([
    [1, 3, 16],
    [3, 1, 0],
  ])('the older goes first where no cost is stated: days %d and %d', async (own, other, frames) => {
    const file = { ...framesAndGates({}, {}), operations: [WELD, { ...GATE, rate: 9 }] };
    const plan = await planOf(file, order(40, iso('14:00', own)), gates(90, iso('14:00', other)));
    expect(made(plan)).toBe(frames);
  });
});

describe('times within a shift', () => {
  it('put first what is due first', async () => {
    const plan = await planOf(framesAndGates({}, {}), order(10), gates(6, iso('09:00')));
    expect(lines(plan)).toEqual(['w1 06:00-09:00 weld-gate', 'w1 09:00-14:00 weld']);
  });

  it('let goods be used from when they arrive', async () => {
    const plan = await planOf(
      daily({
        materials: [{ id: 'frame' }, { id: 'tube' }],
        operations: [{ ...WELD, inputs: { tube: 1 } }],
      }),
      order(16),
      event(iso('05:00'), 'delivery.expected', {
        delivery: 'd',
        material: 'tube',
        quantity: 50,
        due: iso('09:30'),
      }),
    );
    expect(lines(plan)).toEqual(['w1 09:30-14:00 weld']);
  });
});

it('an order uses up the forecast of its whole interval', async () => {
  const forecast = { material: 'frame', quantity: 30, from: iso('00:00'), to: iso('00:00', 8) };
  const plan = await planOf(
    daily({ control: { without: ['safety-stock', 'outage-stock', 'bias'] } }),
    event(iso('05:00'), 'demand.forecast', forecast),
    order(24, iso('14:00', 7)),
  );
  expect(plan.stock[0]!.shipped.reduce((sum, shipped) => sum + shipped)).toBeCloseTo(30, 0);
});

describe('minStock', () => {
  const file = framesAndGates({ minStock: 9, stock: 4, holdingCost: 3 }, { backlogCost: 0.1 });

  it('is refilled', async () => expect(made(await planOf(file))).toBe(5));

  it('comes after any order, and orders draw on it', async () => {
    const plan = await planOf(file, gates(16, iso('14:00')), order(4));
    expect(lines(plan)).toEqual(['w1 06:00-14:00 weld-gate']);
    expect(plan.orders).toMatchObject([{ lateHours: 0 }, { lateHours: 0 }]);
  });
});

describe('working ahead', () => {
  /** A new order on each of the last 28 days, due two days later, and one that is due in a fortnight. */
  const madeToday = async (daily: number, frame = {}, control = {}) => {
    const past = Array.from({ length: 26 }, (_, day) =>
      order(daily, iso('14:00', day + 3), { order: `p${day}` }, iso('05:00', day + 1)),
    );
    const materials = [
      { id: 'frame', holdingCost: 0.1, backlogCost: 10, stock: 26 * daily, ...frame },
    ];
    const twin = new Twin(
      shop({
        start: iso('00:00', 1),
        calendar: DAYS,
        materials,
        control: { without: ['outage-stock'], ...control },
      }),
      ...past,
      order(40, '2026-02-12T14:00:00Z', {}, iso('05:00', 29)),
    );
    return made(await issue(twin, iso('06:00', 29)));
  };

  it('happens where orders arrive about as fast as they can be made', async () => {
    expect(await madeToday(16)).toBe(16);
    expect(await madeToday(16, {}, { without: ['outage-stock', 'work-ahead'] })).toBe(0);
  });

  it('does not where there is room, or where holding is dear', async () => {
    expect(await madeToday(3)).toBe(0);
    expect(await madeToday(16, { holdingCost: 6 })).toBe(0);
  });

  it('does not for a skill that only happens to have little in the book', async () => {
    const file = shop({
      start: iso('00:00', 1),
      calendar: DAYS,
      skills: [{ id: 'welding' }, { id: 'turning' }],
      workers: [{ id: 'w1', skills: { welding: 1, turning: 1 } }],
      materials: [
        { id: 'frame', holdingCost: 0.1, backlogCost: 10, stock: 26 * 2 },
        { id: 'gear', holdingCost: 5, backlogCost: 10 },
      ],
      operations: [WELD, { id: 'turn', skill: 'turning', rate: 1, outputs: { gear: 1 } }],
      control: { without: ['outage-stock', 'cover'] },
    });
    const [placed, due] = [iso('05:00', 29), '2026-02-26T14:00:00Z'];
    const twin = new Twin(
      file,
      ...Array.from({ length: 26 }, (_, day) =>
        order(2, iso('14:00', day + 3), { order: `p${day}` }, iso('05:00', day + 1)),
      ),
      order(2, due, {}, placed),
      order(30, due, { order: 'o2', material: 'gear' }, placed),
    );
    expect(made(await issue(twin, iso('06:00', 29)))).toBe(0);
  });
});

describe('training', () => {
  const trains = async (quantity: number) => {
    const workers = [
      { id: 'w1', skills: { welding: 0.9 } },
      { id: 'w2', skills: { welding: 0.1 } },
    ];
    const plan = await planOf(
      daily({ workers, control: { without: ['cover'] } }),
      order(quantity, iso('14:00', 28)),
    );
    return (
      [
        plan.actions.filter(({ type }) => type === 'train'),
        ...plan.outlook.map(({ training }) => training),
      ].flat().length > 0
    );
  };

  it('starts for a book that the holders cannot finish, and not for one that they can', async () => {
    expect(await trains(700)).toBe(true);
    expect(await trains(200)).toBe(false);
  });
});

it('a search that stalls is ended, and the plan says so', async () => {
  // Small, so that even a busy machine reaches branch and bound long before the limit.
  const file = hardPlant('shop', 40, 2);
  const plan = await planOf({
    ...file,
    control: { policy: 'skill-mpc', optimalityGap: 1e-6, timeLimitSeconds: 40 },
  });
  expect(plan).toMatchObject({ status: 'feasible', notes: [STALLED] });
}, 60_000);
