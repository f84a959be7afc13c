import { InlineDecider, Planner } from '@shiftloop/planning';
import { calendarOf, formatInstant, HOUR, MINUTE } from '@shiftloop/plant';
import { iso, ms, shop, THREE_SHIFTS, Twin } from '@test/plants';
import fc from 'fast-check';
import { simulate } from '..';

const decider = InlineDecider.load();
const one = <T>(...values: T[]) => fc.constantFrom(...values);
const MATERIALS = ['p0', 'p1', 'p2', 'p3'];
const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri'];

/** Shops with shared people and machines and a short horizon. With chains, inputs are made, or bought with a lead time. */
const anyShop = (hasChains: boolean) =>
  fc.record({
    id: one('shop'),
    timeZone: one('UTC'),
    start: one(iso('06:00')),
    actuals: one('assumed'),
    calendar: one(
      { shifts: [{ ...THREE_SHIFTS[0], days: WEEKDAYS }] },
      { shifts: THREE_SHIFTS.slice(0, 2), closed: ['2026-01-08'] },
    ),
    skills: one([{ id: 'a' }, { id: 'b' }]),
    workers: one(
      [{ id: 'w0', skills: { a: 1, b: 1 } }],
      [
        { id: 'w0', skills: { a: 1 } },
        { id: 'w1', skills: { a: 1, b: 1 } },
      ],
      [
        { id: 'w0', skills: { a: 1 }, shifts: ['early'] },
        { id: 'w1', skills: { b: 1 } },
        { id: 'w2', skills: { a: 1, b: 1 }, hoursPerShift: 5 },
      ],
    ),
    machines: one([{ id: 'm0' }, { id: 'm1' }]),
    materials: fc.tuple(
      one(
        { id: 'bar', stock: 2000 },
        hasChains ? { id: 'bar', stock: 15, leadDays: 2, price: 1 } : { id: 'bar', stock: 3000 },
      ),
      ...MATERIALS.map((id) =>
        fc.record({
          id: one(id),
          stock: one(0, 0, 12),
          holdingCost: one(0, 0.2),
          backlogCost: one(undefined, 4, 25),
        }),
      ),
    ),
    operations: fc.tuple(
      ...MATERIALS.map((id, index) =>
        fc.record({
          id: one(`make-${id}`),
          skill: one('a', 'b', undefined),
          machines: one([], [], ['m0'], ['m0', 'm1']),
          rate: one(4, 5, 7.3),
          unitCost: one(0, 30),
          inputs: one({}, {}, { [(hasChains && MATERIALS[index - 1]) || 'bar']: 1 }),
          outputs: one({ [id]: 1 }),
        }),
      ),
    ),
    control: fc.record({ horizon: one(3, 6), roundToMinutes: one(15, 15, 0) }),
  });

const anyBook = fc.array(
  fc.record({
    material: one(...MATERIALS),
    quantity: fc.integer({ min: 1, max: 70 }),
    due: fc
      .integer({ min: -8, max: 200 })
      .map((hours) => formatInstant(ms('06:00') + hours * HOUR)),
    priority: one(undefined, undefined, 1, 20),
  }),
  { minLength: 1, maxLength: 7 },
);

const OUTAGES = [
  {
    type: 'absence.reported',
    data: { absence: 'x', worker: 'w0', from: iso('10:00', 6), to: iso('10:00', 7) },
  },
  {
    type: 'downtime.planned',
    data: { downtime: 'x', machine: 'm0', from: iso('00:00', 12), to: iso('00:00', 14) },
  },
];

/** Runs a shop until its book is done. Returns each order that was ready after the earliest date that any plan gave it. */
async function missedDates(file: object, book: object[], outages: object[]) {
  const planner = new Planner(await decider);
  const orders = book.map((order, index) => ({
    type: 'order.placed',
    data: { order: `o${index}`, ...order },
  }));
  const twin = new Twin(
    file,
    ...[...orders, ...outages].map((event) => ({ ...event, time: iso('05:00') })),
  );
  const first = await planner.plan(twin.state(iso('06:00')), { position: 0, revision: 1 });
  const last = Math.max(
    ...first.orders!.flatMap(({ expected, due }) => [Date.parse(expected ?? due), Date.parse(due)]),
    ms('07:00'),
  );
  const periods = calendarOf(twin.definition).startingIn({
    from: ms('06:00'),
    to: last + 72 * HOUR,
  });

  const earliest = new Map<string, number>();
  const episode = await simulate(
    twin.definition,
    { events: twin.log, periods },
    async (state, request) => {
      const plan = await planner.plan(state, request);
      expect(plan.fallbackReason).toBeUndefined();
      for (const { id, expected } of plan.orders!)
        earliest.set(id, Math.min(earliest.get(id) ?? Infinity, Date.parse(expected!)));
      return plan;
    },
  );
  return [...earliest]
    .filter(([id, expected]) => !(episode.orders.get(id)!.ready! <= expected + MINUTE))
    .map(([id]) => id);
}

describe('undisturbed', () => {
  it('no order is ready later than any plan expected it', async () => {
    await fc.assert(
      fc.asyncProperty(anyShop(false), anyBook, fc.subarray(OUTAGES), async (...given) => {
        expect(await missedDates(...given)).toEqual([]);
      }),
      { endOnFailure: true },
    );
  }, 600_000);

  it('work that just fills its last shifts starts early enough for what the grid loses', async () => {
    const rates = { p0: 4, p1: 5 };
    const file = shop({
      actuals: 'assumed',
      calendar: { shifts: [{ ...THREE_SHIFTS[0], days: WEEKDAYS }] },
      workers: [{ id: 'w0' }, { id: 'w1' }],
      control: { horizon: 6 },
      materials: Object.keys(rates).map((id) => ({ id, holdingCost: 0.2 })),
      operations: Object.entries(rates).map(([id, rate]) => ({
        id,
        rate,
        machines: ['m1'],
        outputs: { [id]: 1 },
      })),
    });
    const book = [
      { material: 'p0', quantity: 43, due: iso('14:00', 9), priority: 1 },
      { material: 'p1', quantity: 6, due: iso('14:00', 9) },
    ];
    expect(await missedDates(file, book, [])).toEqual([]);
  });

  // Full chains leave no room for what a timetable loses to whole slots and to waiting.
  it('at most one order in fifty is, where orders wait for inputs', async () => {
    let [orders, missed] = [0, 0];
    for (const [file, book, outages] of fc.sample(
      fc.tuple(anyShop(true), anyBook, fc.subarray(OUTAGES)),
    )) {
      orders += book.length;
      missed += (await missedDates(file, book, outages)).length;
    }
    expect(missed / orders).toBeLessThanOrEqual(0.02);
  }, 600_000);
});
