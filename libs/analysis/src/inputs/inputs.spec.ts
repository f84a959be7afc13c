import { HOUR, MINUTE, Random } from '@shiftloop/plant';
import { example, named, study } from '@test/designs';
import { event, iso, ms, shop, Twin, WELD } from '@test/plants';
import { range } from '../engines/numbers';
import { hoursBetweenFailures } from './failures';
import { demandByPeriod, demandPerHour, oneByOne, returnsPerHour } from './flows';
import { workRate, yieldOf } from './output';
import { PlantLog } from './plant-log';
import { hoursToRepair } from './repairs';

const START = ms('06:00');
const at = (hours: number) => new Date(START + hours * HOUR).toISOString();
const DAYS_ONLY = { calendar: { shifts: [{ id: 'day', from: '06:00', to: '14:00' }] } };

function logOf(events: object[], plant = {}, bounds = {}) {
  const twin = new Twin(shop({ operations: [{ ...WELD, machines: ['m1'] }], ...plant }), ...events);
  return new PlantLog(twin.definition, twin.log, bounds);
}

const stop = (from: number, to: number, more = {}) => [
  event(at(from), 'machine.failed', { machine: 'm1', ...more }),
  event(at(to), 'machine.repaired', { machine: 'm1', ...more }),
];

/** In hours. */
function stops(count: number, up: () => number, down: () => number, time = 0) {
  return range(count).flatMap(() => stop((time += up()), (time += down())));
}

const exponential = (random: Random, mean: number) => () => mean * random.exponential();
const mtbf = (log: PlantLog) => hoursBetweenFailures(log, ['m1'], 'work');
const mttr = (log: PlantLog) => hoursToRepair(log, ['m1'], 'work');
const holds = ({ interval }: { interval: number[] }, truth: number) =>
  interval[0]! <= truth && truth <= interval[1]!;

describe('breakdowns', () => {
  it('give intervals that hold the truth about 95 times in 100, and seldom a false warning', () => {
    const results = range(200).map((seed) => {
      const random = new Random(seed);
      const log = logOf(stops(40, exponential(random, 2), exponential(random, 0.2)));
      return { up: mtbf(log), down: mttr(log) };
    });
    for (const held of [
      results.filter(({ up }) => holds(up, 2)),
      results.filter(({ down }) => holds(down, 0.2)),
    ])
      expect([held.length > 180, held.length < 199]).toEqual([true, true]);
    expect(
      results.filter(({ up, down }) => up.warnings!.length + down.warnings!.length > 0).length,
    ).toBeLessThan(8);
  });

  it('count shift time, without nights and planned downtime', () => {
    // Each day it is down from 13:00 to 07:00, and has planned downtime from 08:00 to 09:00.
    const events = range(12).flatMap((day) => [
      ...stop(24 * day + 7, 24 * day + 25),
      event(at(0), 'downtime.planned', {
        downtime: `${day}`,
        machine: 'm1',
        from: at(24 * day + 2),
        to: at(24 * day + 3),
      }),
    ]);
    const log = logOf(events, DAYS_ONLY);
    expect([mtbf(log).value, mttr(log).value]).toEqual([expect.closeTo(61 / 12, 9), 2]);
  });

  it('count clock time for a machine that fails outside the shifts', () =>
    expect(
      mtbf(
        logOf(
          stops(
            30,
            () => 4,
            () => 1,
          ),
          DAYS_ONLY,
        ),
      ),
    ).toMatchObject({
      value: 4,
      warnings: [expect.stringContaining('around the clock')],
    }));

  it('count only reported work, for a model in which idle machines do not fail', () => {
    const events = range(12).flatMap((turn) => [
      event(at(10 * turn + 3), 'production.reported', { operation: 'weld', quantity: 6, hours: 3 }),
      ...stop(10 * turn + 3, 10 * turn + 4),
    ]);
    const log = logOf(events);
    expect(mtbf(log)).toMatchObject({
      value: 3,
      observations: 12,
      basis: expect.stringContaining('reported work'),
    });
    expect(hoursBetweenFailures(log, ['m1'], 'shifts').value).toBeCloseTo(102 / 12, 9);
  });

  it('count overlapping stops once, and neither a retracted one nor one that lasts', () => {
    const events = [
      ...range(10).flatMap((turn) => [
        ...stop(10 * turn + 7, 10 * turn + 9, { breakdown: 'a' }),
        ...stop(10 * turn + 8, 10 * turn + 10, { breakdown: 'b' }),
      ]),
      event(at(2), 'machine.failed', { machine: 'm1' }, { source: 'mes', id: 'slip' }),
      event(at(3), 'event.retracted', { source: 'mes', id: 'slip' }),
      event(at(107), 'machine.failed', { machine: 'm1' }),
    ];
    expect([mtbf(logOf(events)), mttr(logOf(events))]).toMatchObject([
      { value: 7, observations: 11 },
      { value: 3, observations: 10 },
    ]);
  });

  it('leave out a rare long silence, but not the gaps between bursts', () => {
    const often = (from: number, count: number) =>
      stops(
        count,
        () => 0.1,
        () => 0.05,
        from,
      );
    const silent = mtbf(logOf([...often(0, 30), ...often(500, 30)]));
    expect([silent.value, silent.warnings]).toEqual([
      expect.closeTo(0.1, 6),
      [expect.stringContaining('left out')],
    ]);
    const bursts = mtbf(logOf(range(10).flatMap((burst) => often(100 * burst, 3))));
    expect([bursts.value > 25, bursts.warnings]).toEqual([
      true,
      [expect.stringContaining('bursts')],
    ]);
  });

  it('keep to the window', () => {
    const events = [
      ...stops(
        20,
        () => 4,
        () => 1,
      ),
      ...stops(
        20,
        () => 8,
        () => 2,
        100,
      ),
    ];
    const ratesIn = (bounds: object) =>
      [mtbf, mttr].map((rate) => rate(logOf(events, {}, bounds)).value);
    expect([{ to: START + 100 * HOUR }, { from: START + 100 * HOUR }].map(ratesIn)).toEqual([
      [4, 1],
      [8, 2],
    ]);
  });

  it.each([
    ['all alike', () => 0.2, 'overrates'],
    [
      'now and then very long',
      (random: Random) => 0.1 * Math.exp(1.6 * random.normal()),
      'underrates',
    ],
  ])('warn of repairs that are %s', (_, draw, harm) => {
    const random = new Random(1);
    expect(
      mttr(
        logOf(
          stops(
            200,
            () => 5,
            () => draw(random),
          ),
        ),
      ).warnings,
    ).toEqual([expect.stringContaining(harm)]);
  });

  it('do not warn of repairs in whole cycles, as the model has them', () => {
    const random = new Random(1);
    const cycles = () =>
      (1 + Math.floor(random.exponential() / -Math.log(1 - 1 / 2))) * (MINUTE / HOUR);
    expect(
      hoursToRepair(logOf(stops(500, () => 1, cycles)), ['m1'], 'work', 1 / 60).warnings,
    ).toEqual([]);
  });
});

const order = (index: number, time: string, due: string, quantity = 1) =>
  event(time, 'order.placed', { order: `o${index}`, material: 'frame', quantity, due });

describe('demand', () => {
  const everyOtherHour = range(30, 1).map((index) =>
    order(index, at(2 * index), at(2 * index + 24)),
  );

  it('counts each order as it last stood', () => {
    const changes = [
      order(1, at(50), at(20_000), 5),
      event(at(50), 'order.cancelled', { order: 'o2' }),
    ];
    expect(demandPerHour(logOf([...everyOtherHour, ...changes]), 'frame')).toMatchObject({
      value: 33 / 60,
      observations: 29,
    });
  });

  it('goes by the due dates of an imported order book, and warns of large orders', () => {
    const imported = range(101).map((index) => order(index, iso('06:00'), at(index), 10));
    expect(oneByOne(demandPerHour(logOf(imported), 'frame'))).toMatchObject({
      value: expect.closeTo(10.1, 9),
      warnings: [expect.stringContaining('10 units on average')],
    });
  });

  it('has a mean and a deviation by period', () => {
    const orders = range(41).map((index) =>
      order(index, at(10 * index), at(500), index % 2 ? 120 : 80),
    );
    const { mean, deviation } = demandByPeriod(logOf(orders), 'frame', 10);
    expect([mean.value, mean.observations, deviation.value]).toEqual([
      100,
      40,
      expect.closeTo(20.25, 2),
    ]);
  });

  it('has returns', () => {
    const returns = range(12, 1).map((index) =>
      event(at(5 * index), 'return.received', { material: 'frame', quantity: 1 }),
    );
    expect(returnsPerHour(logOf([...everyOtherHour, ...returns]), 'frame').value).toBe(12 / 60);
  });
});

function reports(count: number, shareOf: (random: Random) => number) {
  const random = new Random(1);
  return range(count, 1).map((index) => {
    const share = shareOf(random);
    const quantity = range(10).filter(() => random.chance(share)).length;
    return event(at(2 * index), 'production.reported', {
      operation: 'weld',
      quantity,
      scrap: 10 - quantity,
      hours: 2,
    });
  });
}

it("yields' spread is told from the chance in small lots", () => {
  const steady = yieldOf(logOf(reports(300, () => 0.6)), 'weld');
  const swinging = yieldOf(logOf(reports(300, (random) => random.pick([0.3, 0.9])!)), 'weld');
  expect([
    holds(steady.deviation, 0),
    holds(swinging.deviation, 0.3),
    holds(swinging.mean, 0.6),
  ]).toEqual([true, true, true]);
  expect([steady.deviation.value < 0.06, swinging.deviation.value > 0.27]).toEqual([true, true]);
});

it('a machine works on all units, and a material gets the good ones', () => {
  const log = logOf(reports(300, () => 0.6));
  expect([workRate(log, 'machine', 'm1').value, workRate(log, 'material', 'frame').value]).toEqual([
    5,
    expect.closeTo(3, 0.7),
  ]);
});

describe('a study', () => {
  const line = (buffer: object, id = 'm1') => ({
    cycleMinutes: 1,
    machines: [{ id }, { id: 'packer', mtbfMinutes: 100, mttrMinutes: 10 }],
    buffers: [{ after: id, spaceCost: 1, ...buffer }],
    revenuePerPart: 2000,
  });
  const random = new Random(1);
  const log = logOf(stops(60, exponential(random, 2), exponential(random, 0.2)));

  it('names each source, and the advice at the ends of the intervals', async () => {
    const { inputs, sensitivity, buffers } = await study('line', line({ max: 100 }), { log });
    expect(
      inputs.map(({ name, source, observations }: any) => [name, source, observations]),
    ).toEqual([
      ['m1.mtbfMinutes', 'log', 60],
      ['m1.mttrMinutes', 'log', 60],
      ['packer.mtbfMinutes', 'file', null],
      ['packer.mttrMinutes', 'file', null],
    ]);
    const [up, down] = inputs;
    const given = line({ max: 100 });
    Object.assign(given.machines[0]!, { mtbfMinutes: up.interval[1], mttrMinutes: down.value });
    const { size } = (await study('line', given)).buffers[0];
    expect(size).not.toBe(buffers[0].size);
    expect(sensitivity.changes).toContainEqual({
      input: up.name,
      value: up.interval[1],
      advice: `give the buffer after m1 ${size} places`,
    });
  });

  it('says so if the advice holds, or if an end has no answer', async () => {
    expect((await study('line', line({ max: 6 }), { log })).sensitivity).toMatchObject({
      adviceChanges: false,
      changes: [],
    });
    const [up, down] = [mtbf(log).value, mttr(log).value];
    const tight = {
      ...line({ max: 400 }),
      targetPerCycle: Math.min(up / (up + down), 100 / 110) - 0.01,
    };
    const { changes } = (await study('line', tight, { log })).sensitivity;
    expect(changes.map(({ advice }: any) => advice)).toContainEqual(
      expect.stringMatching(/^none: targetPerCycle/),
    );
  });

  it.each([
    [
      line({}, 'm2'),
      'm2.mtbfMinutes is missing and cannot be estimated: the log has too few failures of m2: 0, where an estimate needs 10',
    ],
    [line({}, 'm11'), 'the plant has no machine "m11". Did you mean "m1"?'],
  ])('refuses what the log cannot tell', (model, cause) =>
    expect(study('line', model, { log })).rejects.toThrow(cause),
  );

  it('takes outages, demand and yields from the log too', async () => {
    const outages = range(12).flatMap((turn) => [
      event(at(100 * turn + 70), 'supplier.failed', { supplier: 'cheap' }),
      event(at(100 * turn + 100), 'supplier.restored', { supplier: 'cheap' }),
    ]);
    const orders = range(57).map((index) => order(index, at(21 * index), at(2000), 100));
    const full = logOf([...outages, ...orders, ...reports(200, (one) => one.pick([0.3, 0.9])!)], {
      suppliers: [{ id: 'cheap' }],
    });

    const model = example('network', {
      periodHours: 21,
      markets: [{ id: 'home', material: 'frame', deviation: 20 }],
    });
    model.suppliers[0] = { id: 'cheap', capacity: 250, price: 4 };
    const network = await study('network', model, { log: full });
    expect(network.expectedCost).toBeCloseTo(4813.16, 2);

    const forecast = await study(
      'yield',
      example('yield', { yields: undefined, operation: 'weld' }),
      { log: full },
    );
    expect(forecast.yields.map((outcome: any) => outcome.yield)).toEqual([
      expect.closeTo(0.3, 1),
      expect.closeTo(0.9, 1),
    ]);

    const loop = await study(
      'conwip',
      example('conwip', { targetPerHour: undefined, material: 'frame' }),
      { log: full },
    );
    expect(named(loop.inputs, 'targetPerHour').value).toBeCloseTo(5700 / 1200, 9);
  });
});
