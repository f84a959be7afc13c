import { InlineDecider, Planner } from '@shiftloop/planning';
import { type Plan } from '@shiftloop/plant';
import { anyEvents, anyPlant, anyTime } from '@test/arbitraries';
import { absence, event, iso, ms, order, shop, Twin } from '@test/plants';
import fc from 'fast-check';
import { backtestScript, hindsightOf, runBacktest, runTrial, simulate, simulated } from '..';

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

  it('counts the orders that were on time, and the dates that were kept', async () => {
    const { definition, log } = new Twin(
      shop(),
      order(4, iso('08:00')),
      order(20, iso('14:00'), { order: 'too much' }),
      order(8, iso('06:00', 6), { order: 'hit' }, iso('21:00')),
      absence('w1', iso('23:00'), iso('12:00', 6)),
    );
    const range = { ...RANGE, to: ms('22:00', 6) };
    const { cells } = await runBacktest(
      { plant: definition, log, range, policies: ['resilient'] },
      async (trial) => runTrial(await decider, trial),
    );
    expect(cells[0]).toMatchObject({ ordersOnTime: 1 / 3, datesKept: 2 / 3 });
    expect(cells[0]!.meanSlipHours).toBeCloseTo(9);
  });

  it('bounds the cost with hindsight, starting no order before it was placed', async () => {
    const { definition: plant, log } = new Twin(shop(), order(20, iso('22:00'), {}, iso('14:00')));
    const script = backtestScript(plant, log, RANGE, false);
    // Twenty to make, of which four are late for one shift.
    expect((await hindsightOf({ plant, script })).bound).toBeCloseTo(20 + 4 * 10);
  });

  it('never costs less than the bound', () =>
    fc.assert(
      fc.asyncProperty(anyPlant, anyEvents(24, 15), async (file, events) => {
        const { definition: plant, log } = new Twin(file, ...events);
        const { cells, hindsight } = await runBacktest(
          { plant, log, range: RANGE, policies: ['resilient'] },
          async (trial) => runTrial(await decider, trial),
          hindsightOf,
        );
        expect(hindsight!.bound).toBeLessThanOrEqual(cells[0]!.meanCost + 0.01);
      }),
      { numRuns: 40 },
    ));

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
