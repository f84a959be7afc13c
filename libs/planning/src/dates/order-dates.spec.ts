import { ordersAtRiskOf, type Policy } from '@shiftloop/plant';
import { issue } from '@test/planning';
import { absence, event, iso, order, shop, THREE_SHIFTS, Twin, WELD } from '@test/plants';

const daily = (more = {}) =>
  shop({
    calendar: { shifts: [THREE_SHIFTS[0]] },
    operations: [{ ...WELD, machines: ['m1'] }],
    ...more,
  });
const ordersOf = async (file: object, ...events: object[]) =>
  (await issue(new Twin(file, ...events), iso('06:00'))).orders!;
const failure = (more = {}) => event(iso('05:00'), 'machine.failed', { machine: 'm1', ...more });

describe('an order', () => {
  it.each<Policy>(['resilient', 'skill-mpc', 'static', 'water-filling'])(
    'has a date under %s, however far off it is due',
    async (policy) => {
      const twin = new Twin(daily(), order(37), order(5, '2027-06-01T14:00:00Z', { order: 'far' }));
      const { orders } = await issue(twin, iso('06:00'), policy);
      expect(orders).toMatchObject([
        { id: 'o1', expected: iso('08:30', 7), lateHours: 42.5 },
        { id: 'far', lateHours: 0 },
      ]);
    },
  );

  it('is late if it misses its time within the shift', async () => {
    expect(await ordersOf(daily(), order(9, iso('08:00')))).toMatchObject([
      { expected: iso('10:30'), lateHours: 2.5, because: expect.any(String) },
    ]);
  });

  it('is named by the actions that serve it, through the bill of materials', async () => {
    const twin = new Twin(
      daily({
        materials: [{ id: 'frame', holdingCost: 1 }, { id: 'gate' }],
        operations: [WELD, { ...WELD, id: 'hang', inputs: { frame: 2 }, outputs: { gate: 1 } }],
      }),
      order(3),
      order(4, iso('14:00'), { order: 'gates', material: 'gate' }),
    );
    const { actions } = await issue(twin, iso('06:00'));
    expect(actions).toMatchObject([
      {
        operation: 'weld',
        orders: expect.arrayContaining([
          { order: 'gates', quantity: 8 },
          { order: 'o1', quantity: 3 },
        ]),
      },
      { operation: 'hang', orders: [{ order: 'gates', quantity: 4 }] },
    ]);
  });
});

it('the orders at risk are those that the plan has late, by priority and beyond the horizon', async () => {
  const twin = new Twin(
    daily(),
    order(8, iso('14:00', 6), { order: 'urgent', priority: 1 }),
    order(2, iso('06:30'), { order: 'early', priority: 1 }),
    order(326, iso('14:00', 20), { order: 'far' }),
  );
  const plan = await issue(twin, iso('06:00'));
  expect(ordersAtRiskOf(twin.state(iso('06:00')), plan).orders).toMatchObject([
    { id: 'early', status: 'at-risk', expected: iso('14:00') },
    { id: 'far', status: 'at-risk', expected: iso('14:00', 25) },
  ]);
});

describe('the reason for a late order', () => {
  it.each([
    [
      'a breakdown',
      [failure({ expectedBack: iso('06:00', 7) })],
      /"m1" is down/,
      /get "m1" running/,
    ],
    ['an absence', [absence('w1', iso('05:00'), iso('05:00', 7))], /"w1".* absent/, /./],
    [
      'a more urgent order',
      [order(32, iso('14:00'), { order: 'rush', priority: 1 })],
      /the more urgent order "rush"/,
      /put "rush" off/,
    ],
  ])('names %s', async (_, events, because, remedy) => {
    const orders = await ordersOf(daily(), order(6), ...events);
    expect(orders.find(({ id }) => id === 'o1')).toMatchObject({
      expected: iso('09:00', 7),
      because: expect.stringMatching(because),
      remedy: expect.stringMatching(remedy),
    });
  });

  it('is also that of the shortfall', async () => {
    const twin = new Twin(daily(), order(6), failure({ expectedBack: iso('12:00') }));
    const { shortfalls } = await issue(twin, iso('06:00'));
    expect(shortfalls).toMatchObject([
      { quantity: 2, limit: 'machine', remedy: 'get "m1" running sooner' },
    ]);
  });

  it.each([
    ['nothing makes it', daily({ operations: [] }), /no operation makes it/],
    [
      'its input cannot be had',
      daily({
        materials: [{ id: 'frame' }, { id: 'tube', stock: 2 }],
        operations: [{ ...WELD, inputs: { tube: 1 } }],
      }),
      /"tube"/,
    ],
  ])('comes with no date if %s', async (_, file, because) => {
    expect(await ordersOf(file, order(6))).toMatchObject([
      { expected: null, lateHours: null, because: expect.stringMatching(because) },
    ]);
  });
});
