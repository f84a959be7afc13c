import { DAY, formatInstant, HOUR, risksOf, TwoStateChain } from '@shiftloop/plant';
import { absence, event, iso, ms, order, shop, Twin, welder } from '@test/plants';
import fc from 'fast-check';
import { Pool } from './pool';

const shift = (index: number) => formatInstant(ms('06:00') + index * 8 * HOUR);
const range = (count: number) => [...Array(count).keys()];

it("a pool's shortfall is that of enumerating who is out", () => {
  const member = fc.tuple(fc.integer({ min: 1, max: 16 }), fc.constantFrom(0, 0.04, 0.3));
  fc.assert(
    fc.property(fc.array(member, { maxLength: 7 }), fc.nat(100), (members, need) => {
      const pool = members.reduce((one, [hours, out]) => one.with(hours, out), Pool.empty(16));
      let [shortfall, chanceShort] = [0, 0];
      for (const absent of range(2 ** members.length)) {
        let [chance, there] = [1, 0];
        members.forEach(([hours, out], index) => {
          chance *= (absent >> index) & 1 ? out : 1 - out;
          there += (absent >> index) & 1 ? 0 : hours;
        });
        shortfall += chance * Math.max(0, need - there);
        chanceShort += need > there ? chance : 0;
      }
      expect(pool.shortfall(need)).toBeCloseTo(shortfall, 7);
      expect(pool.chanceShort(need)).toBeCloseTo(chanceShort, 7);
    }),
  );
});

it('the two-state chain agrees with stepping through its differential equations', () => {
  const chain = new TwoStateChain(40, 10);
  let [up, neverUp, hoursUp] = [0, 1, 0];
  const step = 1e-4;
  for (let hour = 0; hour < 16 - step / 2; hour += step) {
    if (hour >= 8) hoursUp += up * step;
    up += ((1 - up) / 10 - up / 40) * step;
    neverUp -= (neverUp / 10) * step;
  }
  expect(chain.chanceUpAfter(16)).toBeCloseTo(up, 4);
  expect(chain.availabilityBetween(8, 16)).toBeCloseTo(hoursUp / 8, 4);
  expect(chain.chanceRecoveredWithin(16)).toBeCloseTo(1 - neverUp, 4);
});

describe('what is learned from the log', () => {
  it('is the priors at first', () => {
    const plant = shop({ machines: [{ id: 'm1' }, { id: 'm2', mtbfHours: 90, mttrHours: 10 }] });
    expect(risksOf(new Twin(plant).state(iso('06:00')))).toMatchObject({
      absence: { rate: 0.04, spellHours: 24, spells: 0 },
      machines: [{ mtbfHours: 500, mttrHours: 8 }, { availability: 0.9 }],
    });
  });

  it('counts the prior as one more breakdown', () => {
    const twin = new Twin(
      shop(),
      ...[1, 6].flatMap((index) => [
        event(shift(index), 'machine.failed', { machine: 'm1' }),
        event(shift(index + 2), 'machine.repaired', { machine: 'm1' }),
      ]),
    );
    const [machine] = risksOf(twin.state(shift(10))).machines;
    expect(machine!.mtbfHours).toBeCloseTo((48 + 500) / 3, 5);
    expect(machine!.mttrHours).toBeCloseTo((32 + 8) / 3, 5);
  });

  it('takes days in a row for one spell, counts rostered hours only, and hears of absences late', () => {
    const plant = shop({ workers: ['w1', 'w2'].map((id) => welder(id, { shifts: ['early'] })) });
    const days = [6, 7, 12].map((day) =>
      absence('w1', iso('00:00', day), iso('23:00', day), iso('05:00', 15)),
    );
    expect(risksOf(new Twin(plant, ...days).state(iso('06:00', 15))).absence).toEqual({
      rate: Number(((24 + 12.8) / (160 + 320)).toFixed(6)),
      spellHours: (24 + 48) / (2 + 2),
      spells: 2,
    });
  });

  const forecast = event(iso('05:00'), 'demand.forecast', {
    material: 'frame',
    quantity: 8 * 200,
    from: shift(0),
    to: shift(200),
  });
  const ordersOf = (quantity: (index: number) => number, placedAt: (index: number) => string) =>
    range(150).map((index) =>
      order(quantity(index), shift(index + 1), { order: `${index}` }, placedAt(index)),
    );
  const late = (index: number) => shift(index + 0.9);

  it('finds the bias and the spread of a forecast', () => {
    const twin = new Twin(
      shop(),
      forecast,
      ...ordersOf((index) => 10 + (index % 2 ? 1 : -1), late),
    );
    const [{ bias, spread }] = risksOf(twin.state(shift(150))).demand as any;
    expect(bias).toBeCloseTo(10 / 8, 1);
    expect(Math.abs(spread - 1 / 8)).toBeLessThan(0.015);
  });

  it('sees no spread in orders that were known before their period', () => {
    const twin = new Twin(
      shop(),
      forecast,
      ...ordersOf(
        (index) => 8 + (index % 2 ? 4 : -4),
        () => iso('05:00'),
      ),
    );
    expect(risksOf(twin.state(shift(150))).demand[0]!.spread).toBeLessThan(0.02);
  });

  it('does not take a plant that sends no orders for one without demand', () => {
    expect(risksOf(new Twin(shop(), forecast).state(shift(150))).demand).toEqual([]);
  });

  it('forgets absences after 90 days', () => {
    const twin = new Twin(shop(), absence('w1', shift(1), shift(30)));
    expect(risksOf(twin.state(formatInstant(ms('06:00') + 110 * DAY))).absence.spells).toBe(0);
  });
});
