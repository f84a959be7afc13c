import { absence, event, iso, ms, order, shop, Twin, WELD, WELDING } from '@test/plants';
import { calendarOf, forecastFor } from '..';

const report = (clock: string, quantity: number, more = {}) =>
  event(iso(clock), 'production.reported', { operation: 'weld', quantity, ...more });
const withTubes = (more = {}) =>
  shop({
    materials: [{ id: 'frame' }, { id: 'tube', stock: 100 }],
    operations: [{ ...WELD, inputs: { tube: 4 } }],
    ...more,
  });

describe('stock', () => {
  it('pays inputs for good units and scrap, and gains only the good ones', () => {
    const twin = new Twin(withTubes(), report('07:00', 5, { scrap: 1 }));
    expect(twin.view(iso('07:00')).materials).toMatchObject([
      { stock: 5, produced: 5 },
      { stock: 76, produced: 0 },
    ]);
  });

  it('stops at 0 and says so', () => {
    const twin = new Twin(withTubes(), report('07:00', 30));
    expect(twin.material(iso('07:00'), 'tube').stock).toBe(0);
    expect(twin.anomalies(iso('07:00'))).toEqual([
      'contradiction: took 120 of "tube" from a stock of 100, which is now 0',
    ]);
  });

  it('follows counts, deliveries and returns, also from before the start', () => {
    const frames = (quantity: number) => ({ material: 'frame', quantity });
    const twin = new Twin(
      shop(),
      event(iso('01:00', 1), 'stock.counted', frames(7)),
      event(iso('07:00'), 'delivery.received', frames(2)),
      event(iso('08:00'), 'return.received', frames(1)),
    );
    expect(twin.material(iso('08:00')).stock).toBe(10);
  });
});

describe('shipping', () => {
  it('automatic: serves due orders at the end of a period, and the rest becomes backlog', () => {
    const twin = new Twin(
      shop(),
      order(8, iso('10:00')),
      order(9, iso('15:00'), { order: 'o2' }),
      report('14:00', 5),
    );
    expect(twin.material(iso('13:00'))).toMatchObject({ stock: 0, backlog: 0 });
    expect(twin.material(iso('14:00'))).toMatchObject({ stock: 0, backlog: 3, shipped: 5 });
    expect(twin.material(iso('22:00')).backlog).toBe(12);
  });

  it('automatic: does not ship an order twice when it is amended or its shipment is reported', () => {
    const twin = new Twin(
      shop(),
      report('07:00', 20),
      order(8),
      order(10, iso('14:00'), {}, iso('15:00')),
      event(iso('23:00'), 'shipment.sent', { material: 'frame', quantity: 10, order: 'o1' }),
    );
    expect(twin.material(iso('23:00'))).toMatchObject({ stock: 10, backlog: 0, shipped: 10 });
  });

  it('reported: moves goods only on a shipment', () => {
    const twin = new Twin(
      shop({ shipping: 'reported' }),
      report('07:00', 10),
      order(8, iso('10:00')),
      event(iso('15:00'), 'shipment.sent', { material: 'frame', quantity: 6 }),
    );
    expect(twin.material(iso('14:30'))).toMatchObject({ stock: 10, backlog: 8 });
    expect(twin.material(iso('15:00'))).toMatchObject({ stock: 4, backlog: 2 });
  });

  it('applies a cancellation that came before its order', () => {
    const twin = new Twin(
      shop(),
      event(iso('04:00'), 'order.cancelled', { order: 'o1' }),
      order(8),
    );
    expect(twin.material(iso('14:00')).backlog).toBe(0);
  });
});

describe('forecasts', () => {
  const forecast = (from: string, to: string, quantity: number) =>
    event(iso('05:00'), 'demand.forecast', { material: 'frame', from, to, quantity });

  it('spread over the periods that start in them, replace earlier ones, and never become backlog', () => {
    const twin = new Twin(
      shop(),
      forecast(iso('06:00'), iso('07:00', 6), 40),
      forecast(iso('13:00'), iso('22:00'), 3),
    );
    const state = twin.state(iso('06:00'));
    expect(forecastFor(state, 'frame', calendarOf(twin.definition).take(5, state.time))).toEqual([
      10, 3, 10, 10, 0,
    ]);
    expect(twin.material(iso('06:00', 9)).backlog).toBe(0);
  });

  it('are an anomaly if no period starts in them', () => {
    expect(
      new Twin(shop(), forecast(iso('07:00'), iso('09:00'), 5)).anomalies(iso('06:00')),
    ).toEqual([expect.stringContaining('no shift starts')]);
  });
});

describe('actuals', () => {
  const weld = (from: string, to: string) => ({
    hours: (ms(to) - ms(from)) / 3_600_000,
    type: 'produce',
    worker: 'w1',
    operation: 'weld',
    from: iso(from),
    to: iso(to),
  });
  const planned = (actuals: string, ...events: object[]) =>
    new Twin(
      withTubes({ actuals, skills: [WELDING], workers: [{ id: 'w1', skills: { welding: 0.7 } }] }),
      ...events,
    ).record(iso('06:00'), 'plan.issued', {
      from: iso('06:00'),
      actions: [
        weld('06:00', '12:00'),
        {
          type: 'train',
          hours: 2,
          worker: 'w1',
          skill: 'welding',
          from: iso('12:00'),
          to: iso('14:00'),
        },
      ],
    });
  const outcome = (twin: Twin) => [
    twin.material(iso('14:00')).stock,
    twin.material(iso('14:00'), 'tube').stock,
    twin.skill(iso('14:00')).level,
  ];

  it('reported: a plan moves nothing', () => {
    expect(outcome(planned('reported'))).toEqual([0, 100, 0.7]);
  });

  it('assumed: the plan counts as done', () => {
    expect(outcome(planned('assumed'))).toEqual([12, 52, 0.8]);
  });

  it.each(['09:00', '14:00'])(
    'assumed: a report at %s replaces its own operation or training',
    (clock) => {
      expect(outcome(planned('assumed', report(clock, 5)))).toEqual([5, 80, 0.8]);
      expect(
        outcome(
          planned(
            'assumed',
            event(iso(clock), 'training.completed', { worker: 'w1', skill: 'welding', hours: 1 }),
          ),
        ),
      ).toEqual([12, 52, 0.75]);
    },
  );

  it('assumed: each revision counts for its own hours', () => {
    const twin = planned('assumed').record(iso('08:00'), 'plan.issued', {
      from: iso('08:00'),
      actions: [weld('13:00', '14:00')],
    });
    expect(outcome(twin)).toEqual([6, 76, 0.7]);
  });

  it('assumed: nothing is made during an absence that was reported late', () => {
    expect(
      outcome(planned('assumed', absence('w1', iso('06:00'), iso('09:00'), iso('13:00')))),
    ).toEqual([6, 76, 0.8]);
  });

  it('assumed: a count in mid-shift already holds the work before it', () => {
    expect(
      outcome(
        planned(
          'assumed',
          event(iso('10:00'), 'stock.counted', { material: 'frame', quantity: 7 }),
        ),
      ),
    ).toEqual([11, 52, 0.8]);
  });
});
