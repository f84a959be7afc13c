import { InlineDecider, Planner } from '@shiftloop/planning';
import { parse } from '@shiftloop/plant';
import { shop, WELD, welder } from '@test/plants';
import { type Controller, metricsOf, ScenarioDefinition, scenarioOf, scriptOf, simulate } from '..';

const planner = InlineDecider.load().then((decider) => new Planner(decider));
const honest: Controller = async (state, request) =>
  (await planner).plan(state, { ...request, policy: 'skill-mpc' });

function scenario(more: object, plant = {}) {
  const definition = {
    id: 's',
    shifts: 4,
    demandNoise: 0,
    demand: [{ material: 'frame', mean: 12 }],
    ...more,
  };
  return scenarioOf(shop(plant), parse(ScenarioDefinition, definition, { unknownKeys: 'refuse' }));
}

async function play(more: object, plant = {}, controller = honest) {
  const chosen = scenario(more, plant);
  const script = scriptOf(chosen, 1);
  const episode = await simulate(chosen.plant, script, controller);
  return { episode, metrics: metricsOf(episode, script.shockAt) };
}

describe('the simulator', () => {
  it('measures an unannounced absence as worked out by hand', async () => {
    const { episode, metrics } = await play({
      shifts: 5,
      absences: [{ workers: ['w1'], fromShift: 1, untilShift: 2 }],
    });
    expect(episode.periods.map(({ backlog }) => backlog)).toEqual([0, 12, 8, 4, 0]);
    expect(metrics).toMatchObject({
      cost: 300,
      productionCost: 60,
      backlogCost: 240,
      service: 0.6,
      peakBacklog: 12,
      recovered: true,
      recoveryShifts: 3,
    });
  });

  it('lets a policy build stock for an announced one', async () => {
    const { episode } = await play({
      absences: [{ workers: ['w1'], fromShift: 3, untilShift: 4, notice: 'full' }],
    });
    expect(episode.periods.map(({ stock }) => stock)).toEqual([4, 8, 12, 0]);
  });

  it('replans at a breakdown in mid-shift, and at the repair', async () => {
    const breakdowns = [{ machine: 'm1', fromShift: 1.25, untilShift: 1.75 }];
    const { episode, metrics } = await play(
      { breakdowns },
      { operations: [{ ...WELD, machines: ['m1'] }] },
    );
    expect(episode.periods.map(({ backlog }) => backlog)).toEqual([0, 4, 0, 0]);
    expect(metrics).toMatchObject({ plans: 6, correctedActions: 0 });
  });

  it('keeps hidden demand from the policy until it begins', async () => {
    const demand = (hidden: boolean) => [
      { material: 'frame', mean: 20, fromShift: 2, untilShift: 3, hidden },
    ];
    expect((await play({ demand: demand(false) })).metrics.peakBacklog).toBe(0);
    expect(
      (await play({ demand: demand(true) })).episode.periods.map(
        ({ stock, backlog }) => stock - backlog,
      ),
    ).toEqual([0, 0, -4, 0]);
  });

  it('drops an action that cannot be carried out, and says why', async () => {
    const reckless: Controller = async (state, request) => {
      const plan = await honest(state, request);
      return {
        ...plan,
        actions: [...plan.actions, { ...plan.actions[0]!, id: 'extra', worker: 'novice' }],
      };
    };
    const { episode, metrics } = await play(
      {},
      { workers: [welder('w1'), { id: 'novice' }] },
      reckless,
    );
    expect(metrics).toMatchObject({ correctedActions: 4, productionCost: 48 });
    expect(episode.corrections[0]).toMatchObject({
      period: 0,
      faults: [expect.stringContaining('not certified')],
    });
  });

  it('writes the same script for the same seed, and another for another', () => {
    const noisy = scenario({ demandNoise: 0.1 });
    expect(scriptOf(noisy, 1)).toEqual(scriptOf(noisy, 1));
    expect(scriptOf(noisy, 1).events).not.toEqual(scriptOf(noisy, 2).events);
  });

  it('names what a scenario gets wrong', () => {
    expect(() => scenario({ absences: [{ workers: ['w2'] }] })).toThrow(
      'scenario "s" names the unknown worker "w2"',
    );
  });
});
