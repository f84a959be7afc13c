import { InlineDecider } from '@shiftloop/planning';
import { publishedScenarios, runTrial, settingsOf } from '..';

const scenarios = new Map(publishedScenarios().map((scenario) => [scenario.id, scenario]));
const decider = InlineDecider.load();

async function run(scenario: string, policy: string, tuning = {}) {
  const { metrics } = await runTrial(await decider, {
    scenario: scenarios.get(scenario)!,
    settings: { ...settingsOf(policy), ...tuning },
    seed: 1,
  });
  expect(metrics).toMatchObject({ fallbacks: 0, timeouts: 0, correctedActions: 0 });
  return metrics;
}

describe("the paper's structural findings", () => {
  it('with no decay and no bottleneck, skill MPC equals production-only and trains 0 hours', async () => {
    const skill = await run('no-bottleneck', 'skill-mpc');
    expect(skill.trainingHours).toBe(0);
    expect(skill.cost).toBeCloseTo((await run('no-bottleneck', 'production-mpc')).cost, 2);
  });

  it.each(['announced', 'surprise', 'greenfield'])(
    'maintenance equals production-only for a new product: %s',
    async (scenario) => {
      const maintenance = await run(scenario, 'maintenance-mpc');
      expect(maintenance.serviceByMaterial.B).toBeCloseTo(0, 6);
      expect(maintenance.cost).toBeCloseTo((await run(scenario, 'production-mpc')).cost, 1);
    },
  );

  it('a forecast three shifts late changes nothing at the default rate', async () => {
    const [late, timely] = [
      await run('forecast-delayed', 'skill-mpc'),
      await run('announced', 'skill-mpc'),
    ];
    // Each plan may stop 0.1% from its optimum.
    expect(Math.abs(late.cost / timely.cost - 1)).toBeLessThan(0.001);
  });

  it('the more of an absence is announced, the less it costs', async () => {
    const costs = [];
    for (const scenario of ['absence-announced', 'absence-half-announced', 'absence'])
      costs.push((await run(scenario, 'skill-mpc')).cost);
    expect(costs).toEqual(costs.toSorted((a, b) => a - b));
    expect(costs[0]).toBeLessThan(costs[2]! / 2);
  });

  it('at slow training and horizon 3, the terminal price cuts the cost by more than half', async () => {
    const without = await run('training-slow-h3', 'skill-mpc-no-terminal');
    expect(without.trainingHours).toBe(0);
    expect((await run('training-slow-h3', 'skill-mpc')).cost).toBeLessThan(without.cost / 2);
  });

  it.each([
    ['static', 'announced', 40],
    ['static-60', 'announced', 60],
    ['static-80', 'training-moderate', 80],
    ['static-160', 'training-slow', 160],
  ])('%s wins all five certificates in %s with its %d hours', async (policy, scenario, hours) => {
    const metrics = await run(scenario, policy);
    expect(metrics.trainingHours).toBeCloseTo(hours, 3);
    expect(metrics.newCertificates).toBe(5);
  });

  it.each(['static', 'water-filling'])(
    '%s is a close rival when a launch is announced',
    async (policy) => {
      const rival = await run('announced', policy, { crossTraining: { fromShift: 9 } });
      const ours = await run('announced', 'skill-mpc');
      expect(rival.cost).toBeLessThan(1.3 * ours.cost);
    },
  );
});

describe('resilient', () => {
  it.each(['calm', 'surprise', 'absence'])('costs less than its rivals in %s', async (scenario) => {
    const { cost } = await run(scenario, 'resilient');
    for (const rival of ['skill-mpc', 'static', 'water-filling'])
      expect(cost).toBeLessThan((await run(scenario, rival)).cost);
  });

  it('loses little to a short horizon or a biased forecast', async () => {
    const costOf = async (scenario: string) => (await run(scenario, 'resilient')).cost;
    expect(await costOf('training-slow-h3')).toBeLessThan(1.15 * (await costOf('training-slow')));
    expect(await costOf('forecast-biased')).toBeLessThan(1.15 * (await costOf('announced')));
  });
});
