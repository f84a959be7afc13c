import fc from 'fast-check';
import { anyPlant } from '@test/arbitraries';
import { issue } from '@test/planning';
import { event, iso, order, shop, Twin, WELD, WELDING, welder } from '@test/plants';

describe('a shortfall', () => {
  const plantWith = ({ welders = 1, machines = 1, tubes = 0, capacity = 0 }) =>
    shop({
      workers: Array.from({ length: welders }, (_, index) => welder(`w${index}`)),
      machines: Array.from({ length: machines }, (_, index) => ({ id: `m${index}` })),
      materials: [{ id: 'frame' }, { id: 'tube', stock: tubes }],
      operations: [
        {
          ...WELD,
          machines: Array.from({ length: machines }, (_, index) => `m${index}`),
          inputs: { tube: 1 },
        },
      ],
      control: { capacityHours: capacity },
    });
  const shortfallOf = async (limits: object) =>
    (await issue(new Twin(plantWith(limits), order(200)), iso('06:00'))).shortfalls[0]!;
  const KEYS = {
    skill: 'welders',
    machine: 'machines',
    material: 'tubes',
    hours: 'capacity',
  } as const;

  it('shrinks when all that it names is lifted, and stays when any of it is not', async () => {
    const seen = new Set<string>();
    const count = fc.integer({ min: 1, max: 3 });
    const anyLimits = fc.record({
      welders: count,
      machines: count,
      tubes: count.map((n) => 16 * n),
      capacity: count.map((n) => 8 * n),
    });
    await fc.assert(
      fc.asyncProperty(anyLimits, async (limits) => {
        const { quantity, limits: named } = await shortfallOf(limits);
        const lifted = (keys: string[]) =>
          Object.fromEntries(
            Object.entries(limits).map(([key, value]) => [
              key,
              keys.includes(key) ? 2 * value : value,
            ]),
          );
        const keys = named.map((limit) => KEYS[limit as keyof typeof KEYS]);
        expect((await shortfallOf(lifted(keys))).quantity).toBeLessThan(quantity);
        for (const key of keys)
          expect(
            (await shortfallOf(lifted(Object.keys(limits).filter((other) => other !== key))))
              .quantity,
          ).toBe(quantity);
        for (const limit of named) seen.add(limit);
      }),
      { numRuns: 25 },
    );
    expect([...seen].sort()).toEqual(Object.keys(KEYS).sort());
  });

  it('follows an input to what holds it back, and leaves out one that could be made', async () => {
    const part = (id: string, machine: string) => ({
      id,
      rate: 10,
      machines: [machine],
      outputs: { [id]: 1 },
    });
    const plant = shop({
      workers: [welder('w1'), welder('w2')],
      materials: ['frame', 'tube', 'bolt'].map((id) => ({ id, holdingCost: 1 })),
      operations: [
        part('tube', 'm1'),
        part('bolt', 'm2'),
        { ...WELD, inputs: { bolt: 1, tube: 1 } },
      ],
    });
    const failure = event(iso('05:00'), 'machine.failed', { machine: 'm1' });
    expect(
      (await issue(new Twin(plant, order(4), failure), iso('06:00'))).shortfalls,
    ).toMatchObject([
      {
        input: 'tube',
        reason: 'the input "tube" is used up as "m1" is down',
        remedy: 'get more "tube", or get "m1" running',
      },
    ]);
    expect((await issue(new Twin(plant, order(4)), iso('06:00'))).shortfalls).toEqual([]);
  });

  it('says what would help', async () => {
    expect(await shortfallOf({ tubes: 99, capacity: 99 })).toMatchObject({
      limit: 'skill',
      skill: 'welding',
      machines: ['m0'],
      remedy: 'bring in somebody certified in "welding"; and add a machine beside "m0"',
    });
  });
});

describe('training says what it is for', () => {
  const trainingOf = async (level: number, skill: object, due: string, ...events: object[]) => {
    const plant = shop({
      skills: [{ ...WELDING, ...skill }],
      workers: [{ id: 'w1', skills: { welding: level } }],
      materials: [{ id: 'frame', holdingCost: 5 }],
    });
    const plan = await issue(new Twin(plant, order(16, due), ...events), iso('06:00'));
    return { plan, training: plan.actions.find(({ type }) => type === 'train') };
  };

  it('and without it, the period that it names runs short', async () => {
    const { plan, training } = await trainingOf(0.4, {}, iso('22:00'));
    expect(training).toMatchObject({
      purpose: 'wins the certificate, to work on "weld"',
      neededFrom: iso('14:00'),
    });
    expect(plan.shortfalls).toEqual([]);
    const ban = event(iso('05:00'), 'pin.placed', {
      pin: 'p',
      mode: 'forbid',
      worker: 'w1',
      skill: 'welding',
      from: iso('06:00'),
      to: iso('14:00'),
    });
    expect((await trainingOf(0.4, {}, iso('22:00'), ban)).plan.shortfalls[0]).toMatchObject({
      from: iso('14:00'),
      skill: 'welding',
    });
  });

  it('also when it only keeps a certificate', async () => {
    const { training } = await trainingOf(0.62, { decayPerShift: 0.1 }, iso('22:00'));
    expect(training).toMatchObject({
      purpose: 'keeps the certificate, to work on "weld"',
      neededFrom: iso('14:00'),
    });
  });
});

it("any plan's cost is the sum of its parts, its stock course explains two of them, and all training has a purpose", async () => {
  await fc.assert(
    fc.asyncProperty(anyPlant, async (plant) => {
      const { objective, costs, stock, actions } = await issue(new Twin(plant), iso('06:00'));
      const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
      // Where the file states no cost, the planner sets its own.
      const priced = (key: 'stock' | 'backlog', price: 'holdingCost' | 'backlogCost') =>
        sum(
          stock.map(
            (course) =>
              sum(course[key]) *
              (plant.materials.find(({ id }) => id === course.material)![price] ?? 0),
          ),
        );
      expect(sum(Object.values(costs))).toBeCloseTo(objective, 5);
      expect(priced('backlog', 'backlogCost')).toBeLessThanOrEqual(costs.backlog + 1e-3);
      expect(priced('stock', 'holdingCost')).toBeLessThanOrEqual(costs.holding + 1e-3);
      for (const action of actions)
        if (action.type === 'train') expect(action.purpose).toMatch(/certificate/);
    }),
  );
});
