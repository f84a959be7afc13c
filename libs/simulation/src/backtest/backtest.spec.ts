import { InlineDecider, Planner } from '@shiftloop/planning';
import { type Plan } from '@shiftloop/plant';
import { anyEvents, anyPlant, anyTime } from '@test/arbitraries';
import { absence, event, iso, ms, order, shop, Twin } from '@test/plants';
import fc from 'fast-check';
import { backtestScript, runBacktest, runTrial, simulate, simulated } from '..';

const decider = InlineDecider.load();
const RANGE = { from: ms('06:00'), to: ms('06:00', 6) };

async function decisions(twin: Twin) {
  const plans: Plan[] = [];
  const planner = new Planner(await decider);
  const plant = simulated(twin.definition);
  await simulate(plant, backtestScript(plant, twin.log, RANGE, false), async (state, request) => {
    plans.push(await planner.plan(state, request));
    return plans.at(-1)!;
  });
  return plans.map(({ at, objective, actions }) => ({ at: Date.parse(at), objective, actions }));
}

describe('a backtest', () => {
  it('never changes an earlier decision for a later event', () =>
    fc.assert(
      fc.asyncProperty(
        anyPlant,
        anyEvents(24, 20),
        anyEvents(24, 10),
        anyTime(24),
        async (plant, events, others, cut) => {
          const isLater = ({ time }: { time: string }) => Date.parse(time) > cut;
          const changed = [
            ...events.filter((one) => !isLater(one)),
            ...others.filter(isLater).map((one) => ({ ...one, id: `other ${one.id}` })),
          ];
          const early = async (log: object[]) =>
            (await decisions(new Twin(plant, ...log))).filter(({ at }) => at <= cut);
          expect(await early(changed)).toEqual(await early(events));
        },
      ),
      { numRuns: 40 },
    ));

  it('believes an event until its retraction', async () => {
    const retraction = event(iso('10:00'), 'event.retracted', { source: 'plain', id: 'a' });
    const plans = await decisions(
      new Twin(shop(), order(4), { ...absence('w1', iso('05:00')), id: 'a' }, retraction),
    );
    expect(plans.slice(0, 2).map(({ at, actions }) => [at, actions.length])).toEqual([
      [ms('06:00'), 0],
      [ms('10:00'), 1],
    ]);
  });

  it('sets policies against the recorded production', async () => {
    const { definition, log } = new Twin(
      shop(),
      order(10),
      event(iso('22:00'), 'production.reported', { operation: 'weld', quantity: 10, scrap: 2 }),
    );
    const { cells } = await runBacktest(
      { plant: definition, log, range: RANGE, policies: ['skill-mpc'] },
      async (trial) => runTrial(await decider, trial),
    );
    expect(cells).toMatchObject([
      { policy: 'skill-mpc', meanCost: 10, service: 1, produced: 10 },
      { policy: 'recorded', meanCost: 112, service: 0, produced: 10 },
    ]);
  });
});
