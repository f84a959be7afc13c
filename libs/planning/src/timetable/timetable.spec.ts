import { formatInstant, HOUR, POLICIES, sumOf } from '@shiftloop/plant';
import { anyEvents, anyHappening, anyPin, anyTime } from '@test/arbitraries';
import { issue, lines } from '@test/planning';
import { iso, ms, order, shop, THREE_SHIFTS, Twin, welder } from '@test/plants';
import { anyShopFloor } from '@test/shop-floors';
import fc from 'fast-check';
import { checkPlan } from '../checker/check-plan';

const one = <T>(...values: T[]) => fc.constantFrom(...values);

it('plants that mix all the rules pass the checker in every revision, with no fallback', async () => {
  const times = fc
    .array(anyTime(30), { minLength: 3, maxLength: 3 })
    .map((found) => [ms('06:00'), ...found].sort((a, b) => a - b).map(formatInstant));
  const events = anyEvents(24, 20, fc.oneof(anyHappening, anyHappening, anyHappening, anyPin));
  const seen = new Set<string>();
  await fc.assert(
    fc.asyncProperty(
      anyShopFloor,
      events,
      times,
      one('resilient', 'resilient', ...POLICIES),
      async (plant, log, moments, policy) => {
        const twin = new Twin(plant, ...log);
        for (const time of moments) {
          const state = twin.state(time);
          const plan = await issue(twin, time, policy as never);
          expect(
            checkPlan(
              state,
              plan.actions.filter(({ from }) => from >= plan.from),
              Date.parse(plan.from),
            ),
          ).toEqual([]);
          for (const action of plan.actions)
            for (const word of [action.type, ...Object.keys(action)]) seen.add(word);
        }
      },
    ),
    { endOnFailure: true },
  );
  expect([...seen]).toEqual(
    expect.arrayContaining([
      'setup',
      'assist',
      'send',
      'start-batch',
      'train',
      'pin',
      'share',
      'resumes',
    ]),
  );
}, 600_000);

describe('on tiny plants', () => {
  const IDS = ['a', 'b', 'c'];
  const HOURS = 6;
  const anyProduct = fc.record({
    hours: one(1, 1, 2),
    quantity: one(1, 2, 3),
    backlogCost: one(7, 20, 45),
    machines: one(['m1'], ['m1', 'm2'], ['m2']),
    setupHours: one(0, 1, 1),
    setupCost: one(0, 0, 3),
  });
  const anyShop = fc.record({
    products: fc.tuple(anyProduct, anyProduct, anyProduct),
    workers: one(1, 2),
  });
  type Shop = typeof anyShop extends fc.Arbitrary<infer T> ? T : never;

  const usual = { backlogCost: 45, machines: ['m1', 'm2'], setupHours: 1, setupCost: 3 };
  /** A set-up would fit into the last hour of m1, but nothing is left to make after it. */
  const WITH_AN_HOUR_TO_SPARE: Shop = {
    products: [
      { ...usual, hours: 2, quantity: 1, backlogCost: 20, machines: ['m2'], setupCost: 0 },
      { ...usual, hours: 1, quantity: 2 },
      { ...usual, hours: 2, quantity: 3 },
    ],
    workers: 2,
  };

  /** Tries every list of pieces for each machine. With a person each the machines are independent, and one person has the hours of both. */
  function cheapest({ products, workers }: Shop) {
    const lists = (machine: string) => {
      const found: { counts: number[]; hours: number; cost: number }[] = [];
      const extend = (counts: number[], hours: number, cost: number, last: number) => {
        if (hours > HOURS) return;
        found.push({ counts, hours, cost });
        products.forEach((product, index) => {
          const changes = Number(index !== last);
          if (product.machines.includes(machine) && counts[index]! < product.quantity)
            extend(
              counts.with(index, counts[index]! + 1),
              hours + product.hours + changes * product.setupHours,
              cost + changes * product.setupCost,
              index,
            );
        });
      };
      extend([0, 0, 0], 0, 0, -1);
      return found;
    };
    const second = lists('m2');
    const costs = lists('m1').flatMap((a) =>
      second
        .filter((b) => a.hours + b.hours <= workers * HOURS)
        .map(
          (b) =>
            a.cost +
            b.cost +
            sumOf(
              products.entries(),
              ([index, { quantity, backlogCost }]) =>
                backlogCost * Math.max(0, quantity - a.counts[index]! - b.counts[index]!),
            ),
        ),
    );
    return costs.reduce((least, cost) => Math.min(least, cost));
  }

  it('the cost matches brute force', async () => {
    await fc.assert(
      fc.asyncProperty(anyShop, async ({ products, workers }) => {
        const file = shop({
          pieces: 'whole',
          calendar: { shifts: [{ id: 'day', from: '06:00', to: '12:00' }] },
          workers: Array.from({ length: workers }, (_, index) => ({ id: `w${index}` })),
          materials: products.map(({ quantity, backlogCost }, index) => ({
            id: IDS[index],
            backlog: quantity,
            backlogCost,
          })),
          operations: products.map(({ hours, machines, setupHours, setupCost }, index) => ({
            id: IDS[index],
            rate: 1 / hours,
            machines,
            setupHours,
            setupCost,
            outputs: { [IDS[index]!]: 1 },
          })),
          control: {
            policy: 'skill-mpc',
            horizon: 1,
            window: 1,
            optimalityGap: 0,
            roundToMinutes: 60,
          },
        });
        expect((await issue(new Twin(file), iso('06:00'))).objective).toBeCloseTo(
          cheapest({ products, workers }),
          3,
        );
      }),
      { endOnFailure: true, examples: [[WITH_AN_HOUR_TO_SPARE]] },
    );
  });

  const anyJob = fc.array(
    fc.record({ machines: one(['m1'], ['m2'], ['m3'], ['m1', 'm2']), hours: one(1, 2, 3) }),
    { minLength: 2, maxLength: 3 },
  );
  type Job = { machines: string[]; hours: number }[];

  /** Tries every next step on each of its machines. */
  function shortest(
    jobs: Job[],
    ready = jobs.map(() => 0),
    free: Record<string, number> = {},
  ): number {
    const ends = jobs.flatMap(([step, ...rest], job) =>
      (step?.machines ?? []).map((machine) => {
        const end = Math.max(ready[job]!, free[machine] ?? 0) + step!.hours;
        return shortest(jobs.with(job, rest), ready.with(job, end), { ...free, [machine]: end });
      }),
    );
    return ends.length > 0 ? Math.min(...ends) : Math.max(...ready);
  }

  it('a late order of three jobs is finished as early as brute force can', async () => {
    await fc.assert(
      fc.asyncProperty(fc.tuple(anyJob, anyJob, anyJob), async (jobs) => {
        const steps = jobs.flatMap((own, job) =>
          own.map(({ machines, hours }, step) => ({
            id: `${job} ${step}`,
            machines,
            rate: 2 / hours,
            inputs: step > 0 ? { [`${job} ${step - 1}`]: 1 } : {},
            outputs: { [`${job} ${step}`]: 1 },
          })),
        );
        const inputs = Object.fromEntries(jobs.map((own, job) => [`${job} ${own.length - 1}`, 1]));
        const file = shop({
          pieces: 'whole',
          calendar: { shifts: [{ id: 'day', from: '06:00', to: '22:00' }] },
          workers: [{ id: 'w1' }, { id: 'w2' }, { id: 'w3' }],
          machines: [{ id: 'm1' }, { id: 'm2' }, { id: 'm3' }],
          materials: [...steps, { id: 'frame' }].map(({ id }) => ({ id })),
          operations: [...steps, { id: 'pack', rate: 2, inputs, outputs: { frame: 1 } }],
          control: { horizon: 2 },
        });
        const plan = await issue(new Twin(file, order(1, iso('06:00'))), iso('06:00'));
        expect(plan.orders![0]!.expected).toBe(
          formatInstant(ms('06:30') + (shortest(jobs) * HOUR) / 2),
        );
      }),
      { endOnFailure: true, numRuns: Number(process.env.RUNS ?? 40) },
    );
  });
});

it('runs that fit exactly are not cut', async () => {
  const hours = [6, 2, 4.5, 3.5, 5.25, 2.75];
  const file = shop({
    calendar: { shifts: [THREE_SHIFTS[0]] },
    workers: [{ id: 'w1' }, { id: 'w2' }, { id: 'w3' }],
    machines: hours.map((_, index) => ({ id: `m${index}` })),
    materials: hours.map((own, index) => ({ id: `p${index}`, backlog: 4 * own })),
    operations: hours.map((_, index) => ({
      id: `p${index}`,
      rate: 4,
      machines: [`m${index}`],
      outputs: { [`p${index}`]: 1 },
    })),
  });
  const plan = await issue(new Twin(file), iso('06:00'));
  expect([lines(plan).length, plan.shortfalls]).toEqual([6, []]);
});

it('an order that is late anyway does not take the machine that another needs to be on time', async () => {
  const file = shop({
    workers: [welder('w1'), welder('w2')],
    materials: ['frame', 'gear'].map((id) => ({ id, holdingCost: 0.1, backlogCost: 10 })),
    operations: [
      { id: 'weld', skill: 'welding', rate: 1, machines: ['m1', 'm2'], outputs: { frame: 1 } },
      { id: 'cut', skill: 'welding', rate: 1, machines: ['m2'], outputs: { gear: 1 } },
    ],
  });
  const twin = new Twin(
    file,
    order(8, iso('05:30')),
    order(8, iso('22:00'), { order: 'o2' }),
    order(16, iso('22:00'), { order: 'o3', material: 'gear' }),
  );
  const { orders } = await issue(twin, iso('06:00'));
  expect(Object.fromEntries(orders!.map(({ id, expected }) => [id, expected]))).toEqual({
    o1: formatInstant(ms('14:00')),
    o2: formatInstant(ms('22:00')),
    o3: formatInstant(ms('22:00')),
  });
});
