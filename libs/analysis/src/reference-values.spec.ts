import { Random } from '@shiftloop/plant';
import { median } from '@shiftloop/simulation';
import { example, lineOf, named, shown, stationsOf, study } from '@test/designs';
import { range } from './engines/numbers';
import { atTopSpeed, bestSetting } from './models/conwip';

// The values come from independent solves, or from the literature where a test names its authors.
const sized = (sizes: number[]) => sizes.map((size) => ({ size }));
const column = (rows: any[], key: string) => rows.map((row) => row[key]);

describe('line', () => {
  it('sizes buffers under a wait limit', async () => {
    const result = await study('line', example('line'));
    expect(result).toMatchObject({
      accuracy: 'approximate',
      feasible: true,
      throughputPerCycle: shown('0.870533'),
      profitPerCycle: shown('1673.407'),
      buffers: [
        { after: 'saw', size: 29, meanLevel: shown('16.3245'), withinLimit: null },
        { after: 'wash', size: 16, meanLevel: shown('6.3354'), withinLimit: shown('0.942150') },
      ],
      warnings: [],
    });
    expect(Math.abs(result.simulation.withinLimit.mean - 0.941)).toBeLessThan(0.002);
  });

  it('sizes them without it', async () => {
    const model = example('line');
    model.buffers[1].waitLimit.probability = 0;
    expect(await study('line', model)).toMatchObject({
      profitPerCycle: shown('1676.943'),
      buffers: [{ size: 23 }, { size: 23, withinLimit: shown('0.715656') }],
    });
  });

  it("agrees with Gershwin's two machines", async () => {
    const buffer = { size: 20, waitLimit: { minutes: 20, probability: 0.9 } };
    expect(await study('line', lineOf([0.1, 0.1], [0.01, 0.01], [buffer]))).toMatchObject({
      accuracy: 'exact',
      throughputPerCycle: shown('0.870541'),
      buffers: [{ meanLevel: shown('10.000000'), withinLimit: shown('0.915168') }],
    });
  });

  it("agrees with Shi and Gershwin's five machines", async () => {
    const model = lineOf(
      [0.11, 0.12, 0.1, 0.09, 0.1],
      [0.008, 0.01, 0.01, 0.01, 0.01],
      sized([29, 59, 93, 87]),
    );
    const result = await study('line', model);
    expect(result.throughputPerCycle).toEqual(shown('0.8800'));
    expect(column(result.buffers, 'meanLevel')).toEqual(
      ['19.1791', '34.7289', '48.9123', '31.9485'].map(shown),
    );
  });

  it("splits Gershwin and Schor's 31 places", async () => {
    const [repairs, failures] = [
      [11, 19, 12, 7, 7],
      [20, 167, 22, 22, 26],
    ].map((times) => times.map((time) => 1 / time));
    const result = await study(
      'line',
      lineOf(repairs!, failures!, [{}, {}, {}, {}], { totalPlaces: 31, revenuePerPart: 1 }),
    );
    expect([column(result.buffers, 'size'), result.throughputPerCycle]).toEqual([
      [7, 10, 10, 4],
      shown('0.4943'),
    ]);
  });

  it.each([
    [[1, 1], [0], '0.6667'],
    [[1, 1, 1], [0, 0], '0.5641'],
    [[1, 1, 1, 1], [0, 0, 0], '0.5148'],
    [[1, 1, 1, 1, 1], [0, 0, 0, 0], '0.4858'],
    [[6, 7, 7], [11, 7], '5.776'],
  ])('stations of %j with places %j make %s', async (rates, sizes, throughput) =>
    expect(await study('line', stationsOf(rates, sized(sizes)))).toMatchObject({
      accuracy: 'exact',
      throughputPerHour: shown(throughput),
    }),
  );

  it('finds the fewest places for stations, as does the surrogate', async () => {
    const result = await study('line', example('line-stations'));
    expect([column(result.buffers, 'size'), result.throughputPerHour]).toEqual([
      [3, 4, 4],
      shown('0.760408'),
    ]);
    expect(named(result.plots[0].curves, 'every allocation').points).toContainEqual([
      10,
      shown('0.748005'),
    ]);
    const learned = named(result.methods, 'learned surrogate');
    expect(learned.totalPlaces).toBe(11);
    expect(learned.throughputPerHour).toBeGreaterThan(0.760408 * (1 - 0.0063));
  });
});

describe('conwip', () => {
  const withQuadratic = (cost: number) => {
    const model = example('conwip');
    for (const machine of model.machines) machine.runCost[2] = cost;
    return model;
  };

  it.each([
    [0.0009, 22, '16.9091', '3.235343'],
    [0.009, 73, '13.4795', '17.110637'],
  ])('at a quadratic cost of %d runs %d cards', async (cost, cards, speed, costPerHour) =>
    expect(await study('conwip', withQuadratic(cost))).toMatchObject({
      cards,
      costPerHour: shown(costPerHour),
      throughputPerHour: shown('12.000000'),
      machines: range(10).map(() => ({ speed: shown(speed), whenStarved: 'shut-down' })),
    }),
  );

  it.each([
    [0.0018, '0.047'],
    [0.0045, '0.122'],
    [0.009, '0.176'],
  ])('at %d saves %s over top speed', async (cost, saving) =>
    expect((await study('conwip', withQuadratic(cost))).atTopSpeed.saving).toEqual(shown(saving)),
  );

  it("with perturbed machines brackets the paper's savings, and grows its cards faster than the paper", () => {
    const random = new Random(1, 'machines');
    const off = (value: number) => value * random.between(0.5, 1.5);
    const draws = range(20).map(() => {
      const machines = range(10).map((index) => ({
        id: `m${index}`,
        costs: [off(0.06), off(0.003), off(0.0009)] as const,
        restartCost: off(0.004),
        topSpeed: random.between(16, 20),
      }));
      const at = (times: number) => {
        const own = machines.map(({ costs: [fixed, linear, quadratic], ...machine }) => ({
          ...machine,
          runCost: [fixed, linear, times * quadratic] as [number, number, number],
        }));
        const loop = { targetPerHour: 12, cardCost: 0.022, machines: own };
        const { cards, cost } = bestSetting(loop);
        return { cards, saving: 1 - cost / atTopSpeed(loop).cost };
      };
      return new Map([1, 2, 3, 5, 10].map((times) => [times, at(times)]));
    });
    for (const [times, published] of [
      [2, 0.06],
      [5, 0.13],
      [10, 0.19],
    ] as const) {
      const savings = draws.map((draw) => draw.get(times)!.saving);
      expect([Math.min(...savings) < published, published < Math.max(...savings)]).toEqual([
        true,
        true,
      ]);
    }
    // Other draws than the independent solve's, so it is their middle that must lie in its range.
    for (const [times, least, most] of [
      [2, 0.29, 0.46],
      [3, 0.58, 0.79],
    ] as const) {
      const growth = median(draws.map((draw) => draw.get(times)!.cards / draw.get(1)!.cards - 1));
      expect([least < growth, growth < most]).toEqual([true, true]);
    }
  });
});

it('queue-time hedges by the machines that are up', async () => {
  const result = await study('queue-time', example('queue-time'));
  expect(column(result.levels, 'level')).toEqual([0, 2, 4]);
  expect(result).toMatchObject({
    throughputPerHour: shown('1.5502'),
    latePerHour: shown('0.0120'),
    profitPerHour: shown('1.514'),
    singleLevel: { level: 3, profitPerHour: shown('1.488') },
    warnings: [],
  });
});

/** A learned policy is scored exactly here, so it can be no better than the optimum. It must come near. */
function expectLearned(policies: any[], key: string, within: number) {
  const [best, learned] = ['best possible', 'learned'].map((name) => named(policies, name));
  const loss = (key === 'costPerHour' ? 1 : -1) * (learned[key] / best[key] - 1);
  expect([learned.accuracy, loss > -1e-8, loss < within]).toEqual(['exact', true, true]);
}

describe('dispatch', () => {
  it('yokes a reentrant line', async () => {
    const { rule, policies } = await study('dispatch', example('dispatch'));
    expect(rule).toBe('yoked');
    expect(policies).toMatchObject([
      { name: 'yoked', throughputPerCycle: shown('0.435589'), meanStock: shown('11.521') },
      { name: 'deliver first', throughputPerCycle: shown('0.428225'), meanStock: shown('7.213') },
      { name: 'load first', throughputPerCycle: shown('0.428225'), meanStock: shown('16.787') },
      { name: 'best possible', throughputPerCycle: shown('0.435589') },
      { name: 'learned' },
    ]);
    expectLearned(policies, 'throughputPerCycle', 0.01);
  });

  it('solves a small fab', async () => {
    const { policies } = await study('dispatch', example('dispatch-fab'));
    expect(
      ['FIFO', 'shortest step', 'best possible'].map(
        (name) => named(policies, name).throughputPerHour,
      ),
    ).toEqual(['0.163602', '0.169969', '0.171684'].map(shown));
    expectLearned(policies, 'throughputPerHour', 0.01);
  });
});

describe('energy', () => {
  it('switches one machine by two thresholds', async () => {
    const result = await study('energy', example('energy'));
    expect(result).toMatchObject({ switchOffAt: 9, restartAt: 2, costPerHour: shown('9.046613') });
    expect(named(result.policies, 'never off').costPerHour).toEqual(shown('10.161290'));
    expectLearned(result.policies, 'costPerHour', 0.02);
  });

  it("saves a line's power", async () => {
    const { policies } = await study('energy', example('energy-line'));
    expect(['always on', 'best possible'].map((name) => named(policies, name))).toMatchObject([
      { throughputPerHour: shown('8.4092'), powerKw: shown('17.2418') },
      {
        throughputPerHour: shown('8.3029'),
        powerKw: shown('15.8915'),
        co2KgPerHour: shown('6.3566'),
      },
    ]);
    expectLearned(policies, 'gainKw', 0.02);
  });
});

it('stock switches between two products', async () => {
  const result = await study('stock', example('stock'));
  expect([result.costPerHour, column(result.products, 'idleAt')]).toEqual([
    shown('5.1488'),
    [2, 2],
  ]);
  expect(named(result.policies, 'priority to pump')).toMatchObject({
    baseStocks: [2, 2],
    costPerHour: shown('5.7128'),
  });
});

it('yield prices a forecast', async () => {
  const { forecasts } = await study('yield', example('yield', { forecastPeriods: [1, 3] }));
  expect(column(forecasts, 'periods')).toEqual([0, 1, 3, 10]);
  expect(column(forecasts, 'expectedCost')).toEqual(
    ['18.7338', '16.0792', '15.8416', '15.3698'].map(shown),
  );
});

it('network opens the site that is cheaper to run', async () =>
  expect(await study('network', example('network'))).toMatchObject({
    accuracy: 'exact',
    open: ['south'],
    expectedCost: shown('4813.16'),
    withoutForesight: { open: ['south'], expectedCost: shown('4889.97') },
  }));
