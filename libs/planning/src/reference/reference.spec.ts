import { issue } from '@test/planning';
import { event, iso, reactor, Twin } from '@test/plants';
import fc from 'fast-check';
import { computeReference, InlineDecider } from '..';
import { excessCosts, TANGENT_ERROR, tangentsOf } from '../program/terminal-cost';

const START = iso('06:00');
const decider = InlineDecider.load();
const PRODUCT = { maxDisposal: 2, disposalCost: 1, regularDemand: { quantity: 20, everyHours: 4 } };

async function withReference(resin: object, reference = {}, ...events: object[]) {
  const materials = [
    { id: 'feed', stock: 1000 },
    { id: 'resin', holdingCost: 0.1, ...resin },
  ];
  const twin = new Twin(
    reactor({
      materials,
      control: {
        horizon: 5,
        terminal: 'reference',
        reference: { cycleHours: 8, margin: 0, ...reference },
      },
    }),
    ...events,
  );
  const computed = await computeReference(twin.state(START), await decider);
  return { computed, plan: await issue(twin.record(START, 'reference.computed', computed), START) };
}

describe('a reference schedule', () => {
  it('is the cheapest cycle that meets the regular demand', async () => {
    const { computed, plan } = await withReference(PRODUCT);
    expect(computed).toMatchObject({
      costPerHour: 1.5,
      batches: [
        { atHour: 2, size: 20 },
        { atHour: 6, size: 20 },
      ],
    });
    expect(plan.notes).toEqual([]);
  });

  it("can be the user's own, which is checked", async () => {
    const at = (...hours: number[]) => ({
      batches: hours.map((atHour) => ({ machine: 'r1', operation: 'react', atHour })),
    });
    expect((await withReference(PRODUCT, at(1, 5))).computed.costPerHour).toBe(2);
    expect((await withReference(PRODUCT, at(1))).plan.notes).toEqual([
      expect.stringContaining('the given batches do not meet the regular demand'),
    ]);
    expect((await withReference(PRODUCT, at(1.5))).plan.notes).toEqual([
      expect.stringContaining('can start at hour 1.5'),
    ]);
  });

  it.each([
    ['no disposal', { regularDemand: PRODUCT.regularDemand }],
    ['no spare capacity', { ...PRODUCT, regularDemand: { quantity: 20, everyHours: 2 } }],
    ['may lack the capacity', { ...PRODUCT, regularDemand: { quantity: 21, everyHours: 2 } }],
  ])('says so if the plant has %s', async (reason, resin) => {
    expect((await withReference(resin, { margin: 0.1 })).plan.notes).toContainEqual(
      expect.stringContaining(reason),
    );
  });

  it('is relaxed, with a note, if its region cannot be reached', async () => {
    const { plan } = await withReference(
      PRODUCT,
      { margin: 0.1 },
      event(iso('05:00'), 'machine.failed', { machine: 'r1' }),
    );
    expect(plan).toMatchObject({
      status: 'optimal',
      notes: [expect.stringContaining('cannot be reached')],
    });
  });
});

describe('the terminal cost', () => {
  const positive = (max: number) =>
    fc.integer({ min: 1, max: max * 1000 }).map((value) => value / 1000);
  const cases = fc.record({
    holdingCost: positive(5),
    backlogCost: positive(20),
    disposalCost: positive(20),
    maxDisposal: positive(4),
    share: positive(1),
    stock: positive(100),
    backlog: positive(100),
  });

  it.each(['reference', 'reference-linear'] as const)(
    "under %s falls along the paper's terminal control law, within the tangents' error",
    (kind) => {
      fc.assert(
        fc.property(cases, ({ stock, backlog, share, ...material }) => {
          const margin = (share * material.maxDisposal) / 2;
          const costs = excessCosts(
            { kind, cyclePeriods: 48 } as any,
            { ...material, maxStock: 100 } as any,
            { margin } as any,
          );
          const value = (key: 'stock' | 'backlog', excess: number) =>
            costs[key].linear * excess +
            Math.max(
              0,
              ...tangentsOf(costs[key].quadratic, 100).map(
                ({ slope, intercept }) => slope * excess + intercept,
              ),
            );
          const error = (key: 'stock' | 'backlog', excess: number) =>
            costs[key].quadratic *
            Math.max(TANGENT_ERROR.relative * excess ** 2, TANGENT_ERROR.nearZero);

          // Equation 16: dispose of excess stock, and ship what the reference would have disposed of.
          const [disposed, shipped] = [
            Math.min(stock, material.maxDisposal / 2),
            Math.min(backlog, margin),
          ];
          const stageCost =
            material.holdingCost * stock +
            material.backlogCost * backlog +
            material.disposalCost * (disposed - shipped);
          const before = value('stock', stock) + value('backlog', backlog);
          const after = value('stock', stock - disposed) + value('backlog', backlog - shipped);
          expect(after - before + stageCost).toBeLessThanOrEqual(
            error('stock', stock) + error('backlog', backlog) + 1e-6,
          );
        }),
        { numRuns: 1000 },
      );
    },
  );
});
