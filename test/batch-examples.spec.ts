import { computeReference, InlineDecider } from '@shiftloop/planning';
import { startOf, stateAt, sumOf } from '@shiftloop/plant';
import { runTrial, settingsOf } from '@shiftloop/simulation';
import { readPlantFile } from '../apps/cli/src/input/read-input';
import { chooseScenarios } from '../apps/cli/src/study/choose-scenarios';

const decider = InlineDecider.load();

async function run(name: string, policy: string, file?: string) {
  const result = await runTrial(await decider, {
    scenario: chooseScenarios(file, [name])[0]!,
    settings: settingsOf(policy),
    seed: 1,
  });
  expect(result.metrics).toMatchObject({ fallbacks: 0, correctedActions: 0 });
  return result;
}

describe('the one-unit plant, after a delay', () => {
  it("never recovers with the paper's horizon 24 and no terminal conditions", async () => {
    expect(
      sumOf((await run('one-unit-h24', 'terminal-none')).backlogByShift.slice(-20), Number),
    ).toBeCloseTo(10, 4);
  });

  it.each([
    ['terminal-reference', 1],
    ['terminal-linear', 0.96],
  ])("recovers with the paper's horizon 8 and %s, from a backlog of %d", async (policy, peak) => {
    const { backlogByShift } = await run('one-unit-h8', policy);
    expect(Math.max(...backlogByShift)).toBeCloseTo(peak, 4);
    expect(sumOf(backlogByShift.slice(-20), Number)).toBeCloseTo(0, 4);
  });
});

describe('the two-unit plant', () => {
  it.each([
    [0, 7.5],
    [0.05, 8.457],
  ])(
    'with a margin of %d has a periodic optimum of %d an hour',
    async (margin, cost) => {
      const plant = readPlantFile('examples/two-unit/plant.yaml');
      plant.control.reference = { cycleHours: 48, margin, timeLimitSeconds: 280 };
      expect(
        (await computeReference(stateAt(plant, [], startOf(plant)), await decider)).costPerHour,
      ).toBeCloseTo(cost, 2);
    },
    300_000,
  );

  it('undisturbed, costs 0.9 an hour less than its reference, and 2.8 more without terminal conditions', async () => {
    const { metrics } = await run('undisturbed', 'terminal-reference');
    expect(metrics.cost / 336 - metrics.excessCostPerHour!).toBeCloseTo(8.457, 2);
    expect(metrics.excessCostPerHour).toBeCloseTo(-0.9, 1);
    const without = await run('undisturbed', 'terminal-none');
    expect(Math.abs(without.metrics.excessCostPerHour! - 2.8)).toBeLessThan(0.2);
  });

  it('keeps its intermediate in stock, so a breakdown of unit 1 does not starve unit 2', async () => {
    const scenario = chooseScenarios(undefined, ['breakdowns-0.05'])[0]!;
    const costWith = async (disturbances: typeof scenario.disturbances) => {
      const { metrics } = await runTrial(await decider, {
        scenario: { ...scenario, shifts: 36, disturbances },
        settings: settingsOf('terminal-reference'),
        seed: 1,
      });
      return metrics.cost;
    };
    const once = { ...scenario.disturbances[0]!, probability: 1, fromShift: 20, untilShift: 21 };
    expect(await costWith([once])).toBeCloseTo(await costWith([]), 1);
  });
});

describe('the mixed plant', () => {
  it('trains a stand-in for the announced absence of its only reactor operator', async () => {
    const file = 'examples/resin-works/scenarios.yaml';
    const { metrics } = await run('operator-away', 'skill-mpc', file);
    expect(metrics.trainingHoursBySkill.reactor).toBeGreaterThan(3);
    expect(metrics.newCertificates).toBe(1);
    expect(metrics.cost).toBeLessThan(
      (await run('operator-away', 'production-mpc', file)).metrics.cost / 2,
    );
  });
});
