import { Random, sumOf } from '@shiftloop/plant';
import { mean, standardDeviation } from '@shiftloop/simulation';
import fc from 'fast-check';
import { decompose } from './decomposition/decompose';
import { shareWithin } from './decomposition/waiting';
import { explore } from './markov/chain';
import { Elimination } from './markov/elimination';
import { evaluate } from './markov/evaluate';
import { optimise } from './markov/optimise';
import { stationary } from './markov/stationary';
import { combinations, range } from './numbers';
import { type Process, rewardOf } from './process';
import { allPoints } from './search/lattice';
import { search } from './search/search';
import { timeWith } from './simulator/times';
import { Network } from './surrogate/network';

const chance = fc.double({ min: 0.002, max: 0.9, noNaN: true });
const machine = fc.record({ failure: chance, repair: chance });
const seeds = fc.integer({ min: 1, max: 1e6 });

describe('two machines', () => {
  it('in closed form equal their chain, cycle by cycle', () =>
    fc.assert(
      fc.property(machine, machine, fc.integer({ min: 4, max: 25 }), (first, second, size) => {
        const chanceOf = (own: typeof first, was: number, is: number, mayWork: boolean) => {
          const up = was ? 1 - (mayWork ? own.failure : 0) : own.repair;
          return is ? up : 1 - up;
        };
        const { parts, level } = evaluate({
          start: [0, 1, 1],
          activities: ([held, one, two]) =>
            combinations([
              [0, 1],
              [0, 1],
            ]).map(([oneUp, twoUp], id) => {
              const [sends, takes] = [oneUp && held! < size, twoUp && held! > 0].map(Number);
              return {
                id,
                rate:
                  chanceOf(first, one!, oneUp!, held! < size) *
                  chanceOf(second, two!, twoUp!, held! > 0),
                next: [held! + sends! - takes!, oneUp!, twoUp!],
                counts: takes ? 'parts' : undefined,
              };
            }),
          levels: ([held]) => ({ level: held! }),
          worth: {},
        });
        const [block] = decompose([first, second], [size]);
        expect([block!.throughput, block!.meanLevel]).toEqual([
          expect.closeTo(parts!, 7),
          expect.closeTo(level!, 6),
        ]);
      }),
    ));

  it("have waits whose mean obeys Little's law", () =>
    fc.assert(
      fc.property(
        machine,
        chance,
        fc.double({ min: 0.2, max: 1, noNaN: true }),
        (first, failure, repair) => {
          const [block] = decompose([first, { failure, repair }], [7]);
          const meanWait = sumOf(range(250), (cycles) => 1 - shareWithin(block!, cycles));
          expect(meanWait).toBeCloseTo(block!.meanLevel / block!.throughput, 5);
        },
      ),
      { numRuns: 30 },
    ));

  it('stay finite with a huge buffer', () => {
    const machines = [
      { failure: 0.01, repair: 0.5 },
      { failure: 0.2, repair: 0.2 },
    ];
    expect(
      [machines, machines.toReversed()].map((line) => decompose(line, [100_000])[0]!.throughput),
    ).toEqual([expect.closeTo(0.5, 9), expect.closeTo(0.5, 9)]);
  });
});

it('a decomposed line makes as much as its reverse, and no more than its worst machine', () =>
  fc.assert(
    fc.property(seeds, (seed) => {
      const random = new Random(seed);
      const machines = range(3 + (seed % 8)).map(() => ({
        failure: random.between(0.001, 0.1),
        repair: random.between(0.05, 0.5),
      }));
      const sizes = machines.slice(1).map(() => 4 + Math.floor(random.between(0, 40)));
      const { throughput } = decompose(machines, sizes)[0]!;
      expect(decompose(machines.toReversed(), sizes.toReversed())[0]!.throughput).toBeCloseTo(
        throughput,
        5,
      );
      for (const { failure, repair } of machines)
        expect(throughput).toBeLessThan(repair / (repair + failure) + 1e-7);
    }),
  ));

/** A state is a place and the choice made there. Some choices are dead ends. */
function randomProcess(seed: number, places: number, spanOfRates: number): Process {
  const random = new Random(seed);
  const choices = range(2 * places).map((index) => ({
    earns: random.between(-1, 1),
    moves: range(index % 2 && random.chance(0.15) ? 0 : 2).map((id) => ({
      id,
      rate: spanOfRates ** random.between(0, 1),
      next: [id === 0 ? ((index >> 1) + 1) % places : random.pick(range(places))!, 0],
    })),
  }));
  const choiceIn = ([place, choice]: readonly number[]) => choices[2 * place! + choice!]!;
  return {
    start: [0, 0],
    options: (state) => [state, state.with(1, 1)],
    activities: (state) => choiceIn(state).moves,
    levels: (state) => ({ earned: choiceIn(state).earns }),
    worth: { earned: 1 },
  };
}

describe('the Markov engine', () => {
  it('finds the best of all policies, also in stiff processes', () =>
    fc.assert(
      fc.property(seeds, fc.constantFrom(3, 10_000), (seed, spanOfRates) => {
        const process = randomProcess(seed, 5, spanOfRates);
        const rewards = combinations(range(5).map(() => [0, 1])).map((picks) =>
          rewardOf(
            process,
            evaluate(process, (state) => state.with(1, picks[state[0]!]!)),
          ),
        );
        expect(rewardOf(process, evaluate(process, optimise(process)))).toBeCloseTo(
          Math.max(...rewards),
          5,
        );
      }),
    ));

  it('gets the same shares by sweeps as by elimination', () => {
    const chain = explore(randomProcess(1, 1200, 3), (state) => [state], Infinity);
    let sweeps = 0;
    const swept = stationary(chain, () => sweeps++);
    const stays = new Elimination(chain, chain.firstChoices, 1e-20).stays();
    expect(sweeps).toBeGreaterThan(10);
    expect(
      sumOf(swept.entries(), ([state, share]) => Math.abs(share - stays[state]! * 1e-20)),
    ).toBeLessThan(1e-8);
  });

  it('weighs dead ends by the chance of reaching them', () => {
    const process: Process = {
      start: [0],
      activities: ([state]) =>
        state ? [] : [1, 3].map((rate, id) => ({ id, rate, next: [rate] })),
      levels: ([state]) => ({ state: state! }),
      worth: {},
    };
    expect(evaluate(process).state).toBeCloseTo(0.25 * 1 + 0.75 * 3, 12);
  });
});

it('the search meets a requirement at the least loss', () =>
  fc.assert(
    fc.property(seeds, (seed) => {
      const random = new Random(seed);
      const weights = range(3).map(() => random.between(1, 4));
      const budget = random.between(5, 60);
      const spans = weights.map(() => ({ low: 0, high: 25 }));
      const scoreOf = (point: readonly number[]) => ({
        value: sumOf(point.entries(), ([axis, value]) => weights[axis]! * Math.log(1 + value)),
        misses: [sumOf(point, Number) / budget - 1],
      });
      const best = allPoints(spans)
        .map(scoreOf)
        .reduce((most, { value, misses }) => (misses[0]! <= 0 ? Math.max(most, value) : most), 0);
      expect(search({ spans, start: [25, 0, 3], effort: 27, scoreOf })).toMatchObject({
        value: best,
        isFeasible: true,
      });
    }),
    { numRuns: 15 },
  ));

it.each([0.3, 1, 2])('times with a variation of %d have it, and a mean of 1', (variation) => {
  const random = new Random(1);
  const times = range(100_000).map(() => timeWith(variation, random));
  expect([mean(times), standardDeviation(times) / variation]).toEqual([
    expect.closeTo(1, 1.5),
    expect.closeTo(1, 1.3),
  ]);
});

it('the network learns a convex function, and gives a reversed row the same value', () => {
  const random = new Random(1);
  const examples = range(340).map(() => {
    const row = range(4).map(() => [random.between(0, 1)]);
    return { row, value: sumOf(range(3), (index) => (row[index]![0]! + row[index + 1]![0]!) ** 2) };
  });
  const network = new Network(examples.slice(40), { seed: 1, progress: () => undefined });
  for (const { row, value } of examples.slice(0, 40)) {
    expect(Math.abs(network.valueOf(row) - value)).toBeLessThan(0.4);
    expect(network.valueOf(row.toReversed())).toBeCloseTo(network.valueOf(row), 10);
  }
});
