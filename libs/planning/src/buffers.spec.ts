import { issue, lines } from '@test/planning';
import { iso, REACT, reactor, Twin } from '@test/plants';
import fc from 'fast-check';

/** So small that it changes no figure, but the store is no longer free. */
const NOT_FREE = { holdingCost: 1e-12 };
const FILLING = '06:00-08:00 start-batch 20 mix on mixer';

/** A mixer fills a tank for the reactor. Quantities are in `unit`s. */
function plan({ tank = {}, mixer = {}, mix = {}, react = {}, resin = {}, control = {}, unit = 1 }) {
  const batch = { hours: 2, min: 5 * unit, max: 20 * unit };
  const file = reactor({
    machines: [{ id: 'mixer' }, { id: 'r1' }],
    materials: [
      { id: 'feed', maxStock: 20 * unit, ...tank },
      { id: 'resin', holdingCost: 0.1, ...resin },
    ],
    operations: [
      {
        id: 'mix',
        outputs: { feed: 1 },
        batches: [{ machine: 'mixer', ...batch, ...mixer }],
        ...mix,
      },
      { ...REACT, batches: [{ machine: 'r1', ...batch, startCost: 6 }], ...react },
    ],
    control: { horizon: 6, optimalityGap: 0, ...control },
  });
  return issue(new Twin(file), iso('06:00'), 'skill-mpc');
}

describe('a free, bounded store between batches', () => {
  it('is filled where that costs nothing, and no figure of the plan shows it', async () => {
    const [free, priced] = [await plan({}), await plan({ tank: NOT_FREE })];
    expect([lines(free), lines(priced)]).toEqual([[FILLING], []]);
    expect(free).toMatchObject({ objective: 0, bound: 0, costs: priced.costs });
  });

  it.each([
    ['has no bound', { tank: { maxStock: undefined } }],
    ['feeds no batch', { react: { inputs: {} } }],
    ['serves a single campaign', { control: { terminal: 'end-value' } }],
    ['feeds an unattended batch', { react: { unattended: true } }],
    ['takes two cents to fill', { mixer: { startCost: 0.02 } }],
    ['is counted in grams that cost next to nothing', { unit: 1000, mix: { unitCost: 1e-6 } }],
  ])('is left empty if it %s', async (_, changes) => {
    expect(lines(await plan(changes))).toEqual([]);
  });

  it('costs a plan at most a cent, and leaves its bound true', async () => {
    const cost = fc.constantFrom(0, 1e-4, 0.003, 0.05, 2);
    await fc.assert(
      fc.asyncProperty(
        fc.record({
          unit: fc.constantFrom(0.01, 1, 1000),
          room: fc.integer({ min: 5, max: 60 }),
          owed: fc.integer({ min: 0, max: 50 }),
          horizon: fc.integer({ min: 3, max: 8 }),
          startCost: cost,
          fillCost: cost,
        }),
        async ({ unit, room, owed, horizon, startCost, fillCost }) => {
          const planWith = (tank) =>
            plan({
              unit,
              tank: { maxStock: room * unit, ...tank },
              mixer: { startCost },
              mix: { unitCost: fillCost / (20 * unit) },
              resin: { backlog: owed * unit, backlogCost: 1 / unit },
              control: { horizon },
            });
          const [free, priced] = [await planWith({}), await planWith(NOT_FREE)];
          expect(Math.abs(free.objective - priced.objective)).toBeLessThanOrEqual(0.01);
          expect(free.bound).toBeLessThanOrEqual(priced.objective + 1e-6);
          expect(free.bound).toBeGreaterThan(priced.objective - 0.02);
        },
      ),
      { numRuns: 40 },
    );
  });
});
