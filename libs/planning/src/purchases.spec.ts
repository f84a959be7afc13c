import { openDeliveries, type Policy } from '@shiftloop/plant';
import { issue, lines, made } from '@test/planning';
import { event, iso, order, shop, THREE_SHIFTS, Twin, WELD } from '@test/plants';
import { problemOf } from './problem/problem-of';
import { buildHorizonModel } from './program/horizon-model';
import { Shortlist } from './program/shortlist';

const plant = (tube = {}, more = {}) =>
  shop({
    calendar: { shifts: [THREE_SHIFTS[0]] },
    materials: [
      { id: 'frame', holdingCost: 0.5, backlogCost: 10 },
      { id: 'tube', price: 1, holdingCost: 0.05, leadDays: 3, ...tube },
    ],
    operations: [{ ...WELD, inputs: { tube: 2 } }],
    control: { without: ['outage-stock'] },
    ...more,
  });

describe('a purchase with a lead time', () => {
  it('has no bound in the program that would cost the solver its precision', () => {
    const problem = problemOf(new Twin(plant(), order(11, iso('14:00', 25))).state(iso('06:00')));
    const { uppers } = buildHorizonModel(problem, new Shortlist(problem)).program;
    expect(Math.max(...uppers.filter(Number.isFinite))).toBeLessThan(1000);
  });

  it.each<Policy>(['resilient', 'skill-mpc', 'production-mpc'])(
    'is not used before it arrives, under %s',
    async (policy) => {
      const plan = await issue(new Twin(plant(), order(11)), iso('06:00'), policy);
      expect(plan.actions).toMatchObject([{ type: 'buy', quantity: 22, arrives: iso('06:00', 8) }]);
      expect(plan.orders).toMatchObject([
        { expected: iso('11:30', 8), because: expect.stringContaining('"tube"') },
      ]);
    },
  );

  it('is in the outlook until it has to be placed', async () => {
    const plan = await issue(new Twin(plant(), order(11, iso('14:00', 10))), iso('06:00'));
    expect(plan.actions).toEqual([]);
    expect(plan.outlook.flatMap(({ purchases = [] }) => purchases)).toEqual([
      { material: 'tube', quantity: 22, arrives: iso('06:00', 10) },
    ]);
  });

  it('is placed now for an order beyond the horizon, if it takes that long', async () => {
    const twin = new Twin(plant({ leadDays: 20 }), order(11, iso('14:00', 25)));
    const plan = await issue(twin, iso('06:00'));
    expect(plan.actions).toMatchObject([{ type: 'buy', quantity: 22, arrives: iso('06:00', 25) }]);
  });

  it('comes in whole multiples', async () => {
    const plan = await issue(new Twin(plant({ purchaseMultiple: 15 }), order(11)), iso('06:00'));
    expect(plan.actions).toMatchObject([{ type: 'buy', quantity: 30 }]);
  });

  it('is made once, and arrives by itself where actuals are assumed', async () => {
    const twin = new Twin(plant({}, { actuals: 'assumed' }), order(11));
    await issue(twin, iso('06:00'));
    expect(lines(await issue(twin, iso('06:00', 6)))).toEqual([]);
    expect(twin.material(iso('07:00', 7), 'tube').stock).toBe(0);
    expect(made(await issue(twin, iso('06:00', 8)))).toBe(11);
  });

  it('is settled by a receipt that does not name it', async () => {
    const twin = new Twin(plant(), order(11));
    await issue(twin, iso('06:00'));
    expect(lines(await issue(twin, iso('06:00', 6)))).toEqual([]);
    twin.send(event(iso('05:00', 7), 'delivery.received', { material: 'tube', quantity: 22 }));
    const plan = await issue(twin, iso('06:00', 7));
    expect(made(plan)).toBe(11);
    expect(openDeliveries(twin.state(iso('07:00', 7)))).toEqual([]);
  });
});

it('refuses a material whose numbers contradict each other', () => {
  expect(() => new Twin(plant({ minStock: 9, maxStock: 5 }))).toThrow(
    'material "tube" has a minStock of 9, above its maxStock of 5',
  );
  expect(() => new Twin(plant({ purchaseMultiple: 9, maxPurchase: 5 }))).toThrow(
    'a purchaseMultiple of 9, above its maxPurchase of 5',
  );
});
