import { example, lineOf, stationsOf, study } from '@test/designs';
import type { Kind } from './analyze';
import { range } from './engines/numbers';

/** An example, with a value replaced at a path. */
function altered(name: string, path: string, value: unknown) {
  const model = example(name);
  const keys = path.split('.');
  keys.slice(0, -1).reduce((part, key) => part[key], model)[keys.at(-1)!] = value;
  return model;
}

const same = (count: number, value: number) => range(count).map(() => value);
const free = (count: number) => range(count).map(() => ({}));

it.each<[Kind, unknown, string]>([
  [
    'line',
    altered('line', 'targetPerCycle', 0.95),
    'infeasible: targetPerCycle is 0.95, but the bottleneck saw makes only 0.9091',
  ],
  [
    'line',
    altered('line', 'targetPerCycle', 0.9),
    'infeasible: targetPerCycle is 0.9, but with every buffer at its max',
  ],
  [
    'line',
    altered('line', 'buffers.1.waitLimit.minutes', 3),
    'no sizes meet targetPerCycle and the limits together. The nearest are 80 and 4',
  ],
  [
    'line',
    altered('line', 'totalPlaces', 7),
    'infeasible: totalPlaces is 7, but the buffers hold at least 8',
  ],
  [
    'line',
    lineOf(same(61, 0.1), same(61, 0.01), free(60), { revenuePerPart: 1 }),
    'oversized: it has 60 buffers to size',
  ],
  [
    'line',
    altered('line-stations', 'targetPerHour', 0.9),
    'infeasible: targetPerHour is 0.9, but the bottleneck test',
  ],
  [
    'line',
    stationsOf([1, 1, 1], [{ max: 1 }, { max: 2 }], { targetPerHour: 0.8 }),
    'with every buffer at its max the line makes only 0.7003',
  ],
  ['line', stationsOf(same(41, 1), free(40)), 'oversized: it has 41 stations'],
  [
    'conwip',
    altered('conwip', 'machines.3.topSpeed', 12),
    'infeasible: the target is 12 an hour, and the topSpeed of m4 is 12',
  ],
  ['conwip', altered('conwip', 'targetPerHour', 17.9999), 'oversized'],
  [
    'queue-time',
    altered('queue-time', 'levelStep', 0.0001),
    'oversized: levelStep 0.0001 makes 85,000 levels',
  ],
  ['dispatch', altered('dispatch-fab', 'lots', 5000), 'oversized: it has 4 steps and 5,000 lots'],
  ['energy', altered('energy', 'costs.holding', 0), 'unstable: costs.holding is 0'],
  ['energy', altered('energy', 'demandPerHour', 1e6), 'oversized'],
  [
    'energy',
    altered('energy-line', 'partWorthKwh', 1),
    'infeasible: partWorthKwh is 1, but the work on a part alone takes 1.833 kWh',
  ],
  [
    'stock',
    altered('stock', 'products.0.demandPerHour', 0.8),
    "unstable: demand less returns takes 100% of the machine's time",
  ],
  [
    'stock',
    altered('stock', 'products.1.returnsPerHour', 0.4),
    'unstable: valve comes back at 0.4 an hour',
  ],
  [
    'stock',
    altered('stock', 'products.0.demandPerHour', 0.795),
    'oversized: demand less returns takes 99.5%',
  ],
  [
    'network',
    altered('network', 'suppliers.1.capacity', 100),
    'infeasible: in an outage of cheap the other suppliers deliver 100 a period, and 132.9 are needed',
  ],
  ['network', altered('network', 'markets.0.demand', 400), 'all sites have a capacity of 400'],
  ['network', altered('network', 'periods', 100), 'oversized: 128 scenarios make'],
])('%s refuses model %#', (kind, model, cause) =>
  expect(study(kind, model)).rejects.toThrow(cause),
);

it.each<[Kind, unknown, string]>([
  ['line', 'text', 'the document must be an object'],
  ['line', altered('line', 'machines.0.mtbf', 5), 'machines[0] has an unknown key "mtbf"'],
  [
    'line',
    altered('line', 'machines.0.mttrMinutes', undefined),
    'saw.mttrMinutes is missing: give it, or estimate it',
  ],
  [
    'line',
    altered('line', 'machines.0.mttrMinutes', 0.5),
    'saw.mttrMinutes is 0.5, but must be at least a cycle of 1',
  ],
  ['line', altered('line', 'machines.1.id', 'saw'), 'machines lists "saw" twice'],
  ['line', altered('line', 'buffers.0.after', 'sew'), 'unknown machine "sew". Did you mean "saw"?'],
  ['line', altered('line', 'buffers.0.after', 'coat'), 'after "coat", which is the last machine'],
  ['line', altered('line', 'buffers.0.max', 3), 'must hold at least 4, not 3'],
  ['line', altered('line', 'buffers.0.size', 9), 'has both size and max'],
  ['conwip', altered('conwip', 'machines.0.runCost', [1]), 'must be three numbers'],
  ['stock', altered('stock', 'products', []), 'products must list 2, not 0'],
  ['yield', altered('yield', 'yields.0.probability', 0.4), 'add up to 0.9, not 1'],
  ['network', altered('network', 'sites.0.freightTo', { hom: 2 }), 'unknown market "hom"'],
])('%s names the fault in file %#', (kind, model, cause) =>
  expect(study(kind, model)).rejects.toThrow(cause),
);

describe('what is not refused', () => {
  it('judges given sizes that miss the target', async () =>
    expect(
      await study(
        'line',
        lineOf([0.1, 0.1], [0.01, 0.01], [{ size: 4 }], { targetPerCycle: 0.88 }),
      ),
    ).toMatchObject({
      feasible: false,
      advice: expect.stringMatching(/^Choose other sizes: .* not the target of 0.88/),
    }));

  it('warns where the simulation contradicts the decomposition', async () => {
    const sizes = range(11).map(() => ({ size: 10 }));
    const { feasible, warnings } = await study(
      'line',
      lineOf(same(12, 0.1), same(12, 0.01), sizes, { targetPerCycle: 0.71 }),
    );
    expect([feasible, warnings]).toEqual([
      true,
      [expect.stringContaining('In simulation these sizes are not feasible')],
    ]);
  });

  it('simulates unequal cycles, with the answer of the closed form if they hardly differ', async () => {
    const model = lineOf([0.1, 0.1], [0.01, 0.01], [{ spaceCost: 1, holdingCost: 1 }], {
      revenuePerPart: 2000,
    });
    const exact = await study('line', model);
    Object.assign(model.machines[1]!, { cycleMinutes: 0.9999 });
    const simulated = await study('line', model);
    expect(simulated.accuracy).toBe('simulated');
    expect(Math.abs(simulated.buffers[0].size - exact.buffers[0].size)).toBeLessThanOrEqual(3);
    expect(simulated.profitPerCycle / exact.profitPerCycle).toBeCloseTo(1, 2);
  });

  it('warns if failures are too rare for a simulated search', async () => {
    const model = lineOf([0.01, 0.1], [0.00002, 0.01], [{ size: 50 }]);
    Object.assign(model.machines[1]!, { cycleMinutes: 0.9 });
    expect((await study('line', model)).warnings).toContainEqual(
      expect.stringContaining('only about 15 failures of m0'),
    );
  });

  it('prices a shortage, if no supplier is sure', async () => {
    const model = altered('network', 'suppliers.1.capacity', 0);
    const [cheap, dear] = await Promise.all(
      [1, 100].map((shortageCost) => study('network', { ...model, shortageCost })),
    );
    expect([cheap.open, cheap.expectedCost, dear.open.length]).toEqual([
      [],
      expect.closeTo(3 * 132.897, 2),
      1,
    ]);
  });

  it.each([
    [
      'demandPerHour',
      10,
      { switchOffAt: null, warnings: [expect.stringContaining('seldom stops')] },
    ],
    ['costs.idle', 0.3, { switchOffAt: null, restartAt: null, idleAt: 4 }],
    ['costs.lostSale', 2, { switchOffAt: 0, restartAt: null, costPerHour: expect.closeTo(1, 9) }],
  ])('finds no use for thresholds if %s is %d', async (path, value, result) =>
    expect(await study('energy', altered('energy', path, value))).toMatchObject(result),
  );

  it('simulates times that are not exponential, where steady ones cost less', async () => {
    const [nearly, steady] = await Promise.all(
      [{ demand: 0.999 }, { demand: 0.4, production: 0.2, warmUp: 0 }].map((variation) =>
        study('energy', example('energy', { variation })),
      ),
    );
    expect([nearly.accuracy, nearly.costPerHour]).toEqual(['simulated', expect.closeTo(9.05, 0.7)]);
    expect([steady.costPerHour < 8.3, steady.restartAt < 2]).toEqual([true, true]);
  });

  it('does without a forecast that costs more than it saves', async () =>
    expect((await study('yield', altered('yield', 'costs.forecast', 3))).advice).toMatch(
      /^Do without a forecast/,
    ));
});
