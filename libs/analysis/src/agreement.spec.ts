import { Random, sumOf } from '@shiftloop/plant';
import { example, study } from '@test/designs';
import { enumerated, randomLine, searched } from '@test/random-lines';
import { evaluate } from './engines/markov/evaluate';
import { optimise } from './engines/markov/optimise';
import { bestOf, range } from './engines/numbers';
import { type Policy, type Process, rewardOf } from './engines/process';
import { loopThroughput } from './engines/queueing/mean-values';
import { allPoints } from './engines/search/lattice';
import type { Estimate } from './engines/simulator/estimate';
import { FlowLine, type Station } from './engines/simulator/flow-line';
import { lengthOf, simulate } from './engines/simulator/simulate';
import { Fab } from './models/dispatch/fab-process';
import { reentrantLine } from './models/dispatch/reentrant-line';
import { EnergyLine } from './models/energy/line-process';
import { machineProcess } from './models/energy/machine-process';
import { exhaustive, rulesFor } from './models/line/allocations';
import { decomposed, simulateLine } from './models/line/line-performance';
import { exactThroughput, simulatedThroughput } from './models/line/station-line';
import { fluidModel } from './models/queue-time/lattice';
import { simulateFluid } from './models/queue-time/simulate-fluid';
import { stockProcess } from './models/stock/stock-process';
import { exactCost, simulatedCost } from './models/yield/yield-plans';

const SEED = Number(process.env.SEED ?? 1);

type Pair = [analytic: number, simulated: Estimate];

/**
 * One in twenty 95% intervals misses by chance, so most must hold and none may be missed by a second
 * half-width. They must also be narrow enough to show a fault. `error` is the approximation's own.
 */
async function expectAgreement(
  models: number,
  compare: (random: Random, seed: number) => Pair[] | Promise<Pair[]>,
  { error = 0, widest = 0.03 } = {},
) {
  const pairs: Pair[] = [];
  for (const seed of range(models, 1000 * SEED))
    pairs.push(...(await compare(new Random(seed, 'model'), seed)));
  const misses = pairs.map(
    ([analytic, { mean, halfWidth }]) =>
      Math.max(0, Math.abs(analytic - mean) - (error + 1e-9) * Math.abs(mean)) /
      (halfWidth || 1e-12),
  );
  expect(Math.max(...misses)).toBeLessThan(2);
  expect(misses.filter((miss) => miss > 1).length).toBeLessThanOrEqual(
    Math.max(2, pairs.length / 5),
  );
  const widths = pairs.map(([analytic, { halfWidth }]) => halfWidth / Math.abs(analytic || 1));
  expect(sumOf(widths, Number) / pairs.length).toBeLessThan(widest);
}

const whole = (random: Random, low: number, high: number) =>
  Math.floor(random.between(low, high + 1));

describe('decomposition', () => {
  const compare = (random: Random, seed: number, machines: number) => {
    const line = randomLine(random, machines);
    const sizes = line.buffers.map(() => whole(random, 4, 60));
    const { throughput, levels, withinLimit } = decomposed(line, sizes);
    const run = simulateLine(line, sizes, {
      seed,
      stream: '',
      precision: 0,
      mostMoves: 800_000 * Math.max(4, machines),
    });
    const limited = withinLimit.findIndex((share) => share !== null);
    return {
      throughput: [[throughput, run.throughput]] as Pair[],
      within: [[withinLimit[limited]!, run.withinLimit[limited + 1]!]] as Pair[],
      waits: levels.map((level, index): Pair => [level / throughput, run.stays[index + 1]!]),
    };
  };

  it('is exact for two machines', () =>
    expectAgreement(12, (random, seed) => Object.values(compare(random, seed, 2)).flat()));

  it('is within 2% of the throughput of three to six machines', () =>
    expectAgreement(16, (random, seed) => compare(random, seed, whole(random, 3, 6)).throughput, {
      error: 0.02,
      widest: 0.005,
    }));

  it('is within 8% of their waits, and of the share that keeps a limit', () =>
    expectAgreement(
      12,
      (random, seed) => {
        const { within, waits } = compare(random, seed, whole(random, 3, 6));
        return [...within, ...waits];
      },
      { error: 0.08, widest: 0.05 },
    ));

  it('is within 4% of the throughput of thirty', () =>
    expectAgreement(3, (random, seed) => compare(random, seed, 30).throughput, {
      error: 0.04,
      widest: 0.005,
    }));

  it('with the search finds the optimum of all sizes', () => {
    const lines = range(8, 1000 * SEED).map((seed) => randomLine(new Random(seed), 4, 40));
    const optima = lines.map(enumerated);
    expect(lines.map(searched)).toEqual(optima);
    expect(optima.filter(Boolean).length).toBeGreaterThan(4);
  });
});

it('ruling out slow parts of a line of stations loses no optimum', () => {
  for (const seed of range(6, 1000 * SEED)) {
    const random = new Random(seed);
    const rates = range(4).map(() => random.between(1, 2));
    const line = {
      rates,
      spans: range(3).map(() => ({ low: whole(random, 0, 1), high: whole(random, 3, 6) })),
    };
    const exact = exactThroughput(rates);
    const all = allPoints(line.spans).filter((places) => sumOf(places, Number) === 7);
    const tools = { progress: () => undefined };
    expect(exhaustive(line, rulesFor(line)['even shares']!, tools)(7)).toEqual(bestOf(all, exact));
  }
});

it('mean value analysis agrees with a simulated loop', () =>
  expectAgreement(12, (random) => {
    const speeds = range(whole(random, 1, 8)).map(() => random.between(1, 3));
    const cards = whole(random, 1, 20);
    const stations = speeds.map((speed, index): Station => ({
      draw: () => random.exponential() / speed,
      gate: index === 0 ? { station: speeds.length - 1, ahead: cards, holds: 'start' } : undefined,
    }));
    const effort = { precision: 0, partsInStretch: 2000, mostParts: 40_000 };
    return [[loopThroughput(speeds, cards), new FlowLine(stations).run(effort).throughput]];
  }));

describe('the Markov engine', () => {
  it('agrees with simulated stations', () =>
    expectAgreement(12, (random, seed) => {
      const rates = range(whole(random, 2, 5)).map(() => random.between(1, 2));
      const places = rates.slice(1).map(() => whole(random, 0, 5));
      return [
        [exactThroughput(rates)(places), simulatedThroughput(rates, 50_000, seed, '')(places)],
      ];
    }));

  it('agrees with the simulated fluid, to 0.1%', () =>
    expectAgreement(
      8,
      (random, seed) => {
        const stage = (total: number) => {
          const machines = whole(random, 1, 3);
          return {
            machines,
            rate: total / machines,
            failure: random.between(0.05, 0.2),
            repair: random.between(0.3, 1),
          };
        };
        const stages = {
          upstream: stage(random.between(2, 4)),
          downstream: stage(2),
          limit: random.between(2, 4),
        };
        const levels = range(stages.downstream.machines + 1).map((up) => whole(random, up, 7));
        const flows = fluidModel(stages, 1, 30)(levels);
        const run = simulateFluid(stages, levels, seed, 3000);
        return [
          [flows.throughput, run.throughput],
          [flows.late, run.late],
        ];
      },
      { error: 0.001 },
    ));

  const costs = (random: Random) => ({
    ...example('energy').costs,
    holding: random.between(0.2, 1),
    lostSale: random.between(30, 60),
  });
  const powerKw = { working: 10, idle: 6, warmUp: 8, off: 0.5, down: 1 };
  const processes: Record<string, (random: Random) => Process> = {
    'a reentrant line': (random) =>
      reentrantLine(
        range(2).map(() => ({
          failure: random.between(0.01, 0.1),
          repair: random.between(0.1, 0.5),
        })),
        whole(random, 1, 8),
      ),
    'a fab': (random) =>
      new Fab(
        range(5).map(() => ({ tool: random.pick([...'ABC'])!, hours: random.between(1, 4) })),
        whole(random, 2, 5),
      ).process,
    'a machine with modes': (random) =>
      machineProcess(
        {
          demand: random.between(0.3, 0.9),
          production: 1,
          warmUp: random.between(0.3, 2),
          costs: costs(random),
        },
        25,
      ),
    'a line with modes': (random) =>
      new EnergyLine(
        range(2).map((id) => ({
          id: `${id}`,
          rate: random.between(8, 12),
          failure: 0.3,
          repair: 2,
          warmUp: random.between(5, 20),
          powerKw,
        })),
        [whole(random, 1, 8)],
        6,
      ).process,
    'two stocks': (random) =>
      stockProcess(
        range(2).map((id) => ({
          ...example('stock').products[id],
          demandPerHour: random.between(0.2, 0.35),
          unitCost: random.between(0, 3),
        })),
        [12, 12, 8, 8],
      ),
  };

  it.each(Object.entries(processes))('agrees with the simulated optimum of %s', (_, processFor) =>
    expectAgreement(
      5,
      (random, seed) => {
        const model = processFor(random);
        const policy = optimise(model);
        const run = simulate(model, policy, {
          seed,
          stream: '',
          ...lengthOf(70_000, model, policy),
        });
        return [[rewardOf(model, evaluate(model, policy)), run.reward]];
      },
      { widest: 0.04 },
    ),
  );

  it('agrees with simulated first in, first out', () =>
    expectAgreement(5, (random, seed) => {
      const route = range(4).map(() => ({
        tool: random.pick([...'ABC'])!,
        hours: random.between(1, 4),
      }));
      const model = new Fab(route, whole(random, 2, 6)).inOrderOfArrival;
      const policy: Policy = (state) => state;
      return [
        [
          evaluate(model).lots!,
          simulate(model, policy, { seed, stream: '', ...lengthOf(40_000, model, policy) }).reward,
        ],
      ];
    }));
});

it('backward induction agrees with sampled yields', () =>
  expectAgreement(6, (random, seed) => {
    const chance = random.between(0.2, 0.8);
    const yields = [chance / 2, chance / 2, 1 - chance].map((probability) => ({
      probability,
      yield: random.between(0.1, 1),
    }));
    const model = {
      ...example('yield'),
      periods: whole(random, 3, 7),
      stock: whole(random, 0, 1),
      due: 3,
      yields,
    };
    const length = whole(random, 0, 4);
    return [[exactCost(model, length)!, simulatedCost(model, length, seed)]];
  }));

it("the program's cost over all outages agrees with sampled ones", () =>
  expectAgreement(3, async (random, seed) => {
    const model = example('network', { periods: 8, holdingCost: random.between(0.2, 3) });
    Object.assign(model.suppliers[0], {
      failuresPerPeriod: random.between(0.1, 1),
      recoveriesPerPeriod: random.between(0.2, 2),
    });
    const exact = await study('network', { ...model, scenarios: 256 });
    const sampled = await study('network', { ...model, scenarios: 120 }, { seed });
    expect([exact.accuracy, sampled.accuracy]).toEqual(['exact', 'simulated']);
    expect(exact.withoutForesight.expectedCost).toBeGreaterThan(exact.expectedCost - 1e-6);
    return [[exact.expectedCost, { mean: sampled.expectedCost, halfWidth: sampled.halfWidth }]];
  }));
