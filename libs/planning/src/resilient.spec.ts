import { formatInstant, HOUR, risksOf } from '@shiftloop/plant';
import { issue, lines, made } from '@test/planning';
import { event, iso, ms, order, shop, Twin, WELD, WELDING, welder } from '@test/plants';

const shift = (index: number) => formatInstant(ms('06:00') + index * 8 * HOUR);
const range = (count: number) => [...Array(count).keys()];
const forecast = (each: number, from = 0, to = 200) =>
  event(iso('05:00'), 'demand.forecast', {
    material: 'frame',
    quantity: each * (to - from),
    from: shift(from),
    to: shift(to),
  });
const control = (...without: string[]) => ({ roundToMinutes: 0, without });
const novice = (id: string, welding = 0.4) => ({ id, skills: { welding } });

describe('stock', () => {
  it("is the newsvendor's against forecast error, and the plan says so", async () => {
    const plan = await issue(
      new Twin(shop({ control: control('outage-stock') }), forecast(10)),
      shift(0),
    );
    // The normal quantile of 10 / 10.5, times the prior's 10% of the forecast.
    expect(made(plan)).toBeCloseTo(10 + 1.6684, 2);
    expect(plan.policy).toBe('resilient');
    expect(plan.insurance).toMatchObject([
      { kind: 'stock', material: 'frame', against: 'forecast error' },
    ]);
    expect(plan.objective).toBeGreaterThanOrEqual(plan.bound! - 1e-6);
  });

  it('is not held against firm orders', async () => {
    expect(made(await issue(new Twin(shop({ control: control() }), order(10)), shift(0)))).toBe(10);
  });

  it('is the hedging point of Bielecki and Kumar for one unreliable machine', async () => {
    const plant = shop({
      workers: range(6).map((index) => welder(`w${index}`)),
      machines: [{ id: 'm1', mtbfHours: 152, mttrHours: 8 }],
      operations: [{ ...WELD, machines: ['m1'] }],
      control: control('safety-stock'),
    });
    const plan = await issue(new Twin(plant, forecast(6)), shift(0));
    // In shifts: failure rate, repair rate, capacity and demand. Their formula has one term more, a
    // second-order one, so ours lies a little lower.
    const [fail, repair, capacity, demand] = [1 / 19, 1, 16, 6];
    const ratio = (capacity * fail * 10.5) / (0.5 * (capacity - demand) * (fail + repair));
    const point = Math.log(ratio) / (repair / demand - fail / (capacity - demand));
    const { quantity, against } = plan.insurance[0]!;
    expect(against).toBe('a breakdown of "m1"');
    expect(quantity! / point).toBeGreaterThan(0.95);
    expect(quantity! / point).toBeLessThanOrEqual(1);
  });
});

describe('cover', () => {
  const crew = [welder('w1'), novice('w2'), novice('w3', 0.2)];

  it('trains the nearest stand-in for a sole holder, where that pays', async () => {
    const twin = new Twin(shop({ workers: crew, control: control() }), forecast(10));
    const [best] = risksOf(twin.state(shift(0))).training;
    expect(best).toMatchObject({ worker: 'w2', skill: 'welding', hours: 4 });
    // Two shifts' lateness of 10 frames, whenever w1 is away and w2 is not, for all but one of 270 shifts.
    expect(best!.gain).toBeCloseTo(0.04 * 0.96 * 10 * 10 * 2 * 270 - 4 * 2, 3);
    const plan = await issue(twin, shift(0));
    expect(lines(plan)).toContain('w2 06:00-10:00 train welding');
    expect(plan.insurance).toContainEqual(
      expect.objectContaining({
        worker: 'w2',
        hours: 4,
        against: 'absence among the holders of "welding"',
      }),
    );
  });

  it('does not where it costs more than it saves', async () => {
    const plant = shop({ workers: crew, skills: [{ ...WELDING, trainingCost: 600 }] });
    const plan = await issue(new Twin(plant, forecast(10)), shift(0));
    expect(plan.actions.map(({ type }) => type)).toEqual(['produce']);
  });

  it.each([
    { material: 'frame', quantity: 12 },
    { skill: 'welding', hours: 6 },
  ])('trains for a declared risk of %j', async (risk) => {
    const plant = { workers: [novice('w1')], control: control() };
    expect(lines(await issue(new Twin(shop(plant)), shift(0)))).toEqual([]);
    const plan = await issue(
      new Twin(shop({ ...plant, risks: [{ id: 'launch', ...risk }] })),
      shift(0),
    );
    expect(plan.actions).toMatchObject([
      { type: 'train', hours: 4, purpose: 'wins the certificate, in view of the risk "launch"' },
    ]);
  });
});

it('a 120-hour qualification starts in time, goes to one person, and is finished', async () => {
  const plant = shop({
    actuals: 'assumed',
    skills: [{ ...WELDING, gainPerHour: 0.005 }],
    workers: range(4).map((index) => novice(`w${index}`, 0)),
    control: { horizon: 3, without: ['cover'] },
  });
  const twin = new Twin(plant, forecast(12, 45));
  const hours = new Map<string, number>();
  let first = -1;
  for (const index of range(45)) {
    for (const action of (await issue(twin, shift(index))).actions) {
      if (action.type !== 'train') continue;
      hours.set(action.worker, (hours.get(action.worker) ?? 0) + action.hours);
      if (first < 0) first = index;
    }
  }
  expect([...hours.values()]).toEqual([120]);
  expect(first).toBeGreaterThan(10);
  expect(made(await issue(twin, shift(45)))).toBeGreaterThan(0);
  expect((await issue(twin, shift(45))).shortfalls).toEqual([]);
});

it('a certificate is put forward for renewal two weeks before it expires', async () => {
  const asked = async (expires: string, policy?: 'skill-mpc') => {
    const granted = event(iso('05:00'), 'certification.granted', {
      worker: 'w1',
      skill: 'welding',
      expires,
    });
    const plan = await issue(new Twin(shop(), granted, forecast(10)), shift(0), policy);
    return plan.actions.some(({ type }) => type === 'assess');
  };
  expect([await asked(iso('06:00', 18)), await asked(iso('06:00', 21))]).toEqual([true, false]);
  expect(await asked(iso('06:00', 18), 'skill-mpc')).toBe(false);
});

describe('yield', () => {
  it('follows forecasts and then the learned mean, at the cost that enumeration finds', async () => {
    const twin = new Twin(
      shop({ control: { ...control('outage-stock'), horizon: 3 } }),
      event(iso('04:00'), 'production.reported', { operation: 'weld', quantity: 73, scrap: 25 }),
      event(iso('04:30'), 'stock.counted', { material: 'frame', quantity: 0 }),
      ...[1, 0.25].map((share, index) =>
        event(iso('05:00'), 'yield.forecast', {
          operation: 'weld',
          yield: share,
          from: shift(index),
          to: shift(index + 1),
        }),
      ),
      order(24, shift(3)),
    );
    const yields = [1, 0.25, (73 + 2) / (98 + 2)];
    let least = Infinity;
    for (const code of range(17 ** 3)) {
      let [stock, cost] = [0, 0];
      yields.forEach((share, period) => {
        const units = Math.floor(code / 17 ** period) % 17;
        stock += share * units - (period === 2 ? 24 : 0);
        cost += units + (stock > 0 ? 0.5 * stock : -10 * stock);
      });
      least = Math.min(least, cost);
    }
    const plan = await issue(twin, shift(0));
    expect(plan.objective).toBeCloseTo(least, 4);
    expect(made(plan)).toBeCloseTo(12, 4);
  });

  it('with assumed actuals, only the forecast share reaches stock', async () => {
    const bad = event(iso('05:00'), 'yield.forecast', {
      operation: 'weld',
      yield: 0.75,
      from: shift(0),
      to: shift(1),
    });
    const twin = new Twin(shop({ actuals: 'assumed' }), bad, order(9));
    expect(made(await issue(twin, shift(0)))).toBe(12);
    expect(twin.material(shift(1))).toMatchObject({ produced: 9, backlog: 0, stock: 0 });
  });
});

it('returns fill backlog, and their learned rate comes off the forecast', async () => {
  const back = (index: number) =>
    event(shift(index + 0.5), 'return.received', { material: 'frame', quantity: 4 });
  const twin = new Twin(
    shop({ control: control('safety-stock', 'outage-stock') }),
    order(80, shift(1)),
    ...range(20).map(back),
    forecast(10, 20),
  );
  expect(twin.material(shift(10))).toMatchObject({ backlog: 40, stock: 0 });
  const weight = (1 - 0.99 ** 20) / (1 - 0.99);
  expect(made(await issue(twin, shift(20)))).toBeCloseTo(10 - (4 * weight) / (weight + 5), 4);
});

describe('outages', () => {
  it('a failed machine is expected back as its chain says, but is given no work now', async () => {
    const plant = shop({
      machines: [{ id: 'm1', mtbfHours: 72, mttrHours: 8 }],
      operations: [{ ...WELD, machines: ['m1'] }],
    });
    const twin = () =>
      new Twin(plant, event(shift(0), 'machine.failed', { machine: 'm1' }), order(500));
    const plan = await issue(twin(), shift(0));
    expect(plan.actions).toEqual([]);
    // The failure halves the MTBF, since it came at once.
    const [speed, limit] = [1 / 36 + 1 / 8, 36 / 44];
    const hoursUp = limit * (8 - (Math.exp(-8 * speed) - Math.exp(-16 * speed)) / speed);
    expect(plan.outlook[0]!.production[0]!.hours).toBeCloseTo(hoursUp, 5);
    expect((await issue(twin(), shift(0), 'skill-mpc')).outlook[0]!.production).toEqual([]);
  });

  const supplied = (tube: object) =>
    shop({
      suppliers: [{ id: 'mill', mttrHours: 16 }],
      materials: [{ id: 'frame' }, { id: 'tube', supplier: 'mill', ...tube }],
      operations: [{ ...WELD, inputs: { tube: 1 } }],
    });
  const delivery = event(iso('05:00'), 'delivery.expected', {
    delivery: 'd',
    material: 'tube',
    quantity: 10,
    due: shift(1),
  });
  const failed = (expectedBack?: string) =>
    event(shift(0), 'supplier.failed', { supplier: 'mill', expectedBack });
  const quantities = (plan: any) =>
    plan.outlook.slice(0, 3).map(({ production }: any) => production[0]?.quantity ?? 0);

  it("a supplier's outage holds a delivery back until it ends", async () => {
    const twin = new Twin(supplied({}), delivery, failed(shift(3)), order(500));
    expect(quantities(await issue(twin, shift(0)))).toEqual([0, 0, 10]);
    twin.send(event(shift(0.5), 'supplier.restored', { supplier: 'mill' }));
    expect(quantities(await issue(twin, shift(0.5)))).toEqual([10, 0, 0]);
  });

  it('with no end in sight, the delivery is expected by the chance of recovery', async () => {
    const plan = await issue(new Twin(supplied({}), delivery, failed(), order(500)), shift(0));
    quantities(plan).forEach((quantity: number, index: number) =>
      expect(quantity).toBeCloseTo(10 * (Math.exp(-index / 2) - Math.exp(-(index + 1) / 2)), 4),
    );
  });

  it.each(['resilient', 'water-filling'] as const)(
    '%s buys nothing from a supplier that is out',
    async (policy) => {
      const plant = supplied({ price: 1, maxPurchase: 10 });
      const types = async (...events: object[]) =>
        (await issue(new Twin(plant, order(500), ...events), shift(0), policy)).actions.map(
          ({ type }) => type,
        );
      expect(await types()).toEqual(['buy', 'produce']);
      expect(await types(failed())).toEqual([]);
    },
  );
});
