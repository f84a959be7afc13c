import { literalOptimum, type PaperInstance } from '@test/literal-program';
import { issue } from '@test/planning';
import { absence, event, iso, ms, shop, Twin } from '@test/plants';
import { formatInstant, HOUR } from '@shiftloop/plant';
import fc from 'fast-check';
import loadHighs from 'highs';

const WINDOW = 6;
const one = fc.constantFrom;
const hundredths = (min: number, max: number) =>
  fc.integer({ min, max }).map((value) => value / 100);
const list = <T>(item: fc.Arbitrary<T>, minLength: number, maxLength = minLength) =>
  fc.array(item, { minLength, maxLength });

const instancesOf = (fewest: number, most: number): fc.Arbitrary<PaperInstance> =>
  fc.record({
    horizon: one(4, 1, 2, 3, 5),
    gapPrice: one(25, 0, 100),
    capacity: one(32, 10),
    // A decay of 0.3 with a gain of 0.3 makes the cap at level 1 bind.
    skills: list(
      fc.record({
        threshold: one(0.6, 0.85),
        gain: one(0.05, 0.0125, 0.3),
        decay: one(0.005, 0, 0.06, 0.3),
        seats: one(16, 3),
        cost: one(2, 9),
      }),
      2,
    ),
    workers: list(
      fc.record({ levels: list(hundredths(0, 100), 2), hours: list(one(8, 8, 8, 0, 3), WINDOW) }),
      fewest,
      most,
    ),
    products: list(
      fc.record({
        skill: one(0, 1),
        rate: one(1, 2.6),
        unitCost: one(1, 0),
        holding: one(0.5, 0, 3),
        backlogCost: one(10, 2),
        stock: one(0, 9),
        backlog: one(0, 4),
        demand: list(fc.nat(16), WINDOW),
      }),
      1,
      3,
    ),
  });

function twinOf({ horizon, gapPrice, capacity, skills, workers, products }: PaperInstance) {
  const at = (period: number, hours = 0) =>
    formatInstant(ms('06:00') + (period * 8 + hours) * HOUR);
  return new Twin(
    shop({
      skills: skills.map(({ threshold, gain, decay, seats, cost }, k) => ({
        id: `s${k}`,
        threshold,
        gainPerHour: gain,
        decayPerShift: decay,
        trainingHoursPerShift: seats,
        trainingCost: cost,
      })),
      workers: workers.map(({ levels }, w) => ({
        id: `w${w}`,
        skills: { s0: levels[0], s1: levels[1] },
      })),
      materials: products.map(({ stock, backlog, holding, backlogCost }, p) => ({
        id: `p${p}`,
        stock,
        backlog,
        holdingCost: holding,
        backlogCost,
      })),
      operations: products.map(({ skill, rate, unitCost }, p) => ({
        id: `make-p${p}`,
        skill: `s${skill}`,
        rate,
        unitCost,
        outputs: { [`p${p}`]: 1 },
      })),
      control: {
        policy: 'skill-mpc',
        horizon,
        window: WINDOW,
        gapPrice,
        capacityHours: capacity,
        roundToMinutes: 0,
        optimalityGap: 0,
      },
    }),
    ...workers.flatMap(({ hours }, w) =>
      hours.flatMap((open, h) =>
        open < 8 ? [absence(`w${w}`, at(h, open), at(h + 1), iso('05:00'))] : [],
      ),
    ),
    ...products.flatMap(({ demand }, p) =>
      demand.map((quantity, h) =>
        event(iso('05:00'), 'demand.forecast', {
          material: `p${p}`,
          from: at(h),
          to: at(h + 1),
          quantity,
        }),
      ),
    ),
  );
}

/** So many learners that most start outside the shortlist, and so much demand that many are needed. */
const crowded = instancesOf(14, 16).map((instance) => ({
  ...instance,
  horizon: Math.min(instance.horizon, 3),
  capacity: 200,
  workers: instance.workers.map(({ levels, hours }) => ({
    hours,
    levels: levels.map((level) => Math.round(level * 65) / 100),
  })),
  products: [0, 1].map((skill) => ({
    ...instance.products.at(-skill)!,
    skill,
    demand: instance.products.at(-skill)!.demand.map((quantity) => 3 * quantity),
  })),
}));

describe('the tight program', () => {
  it.each([
    ['small', instancesOf(1, 3)],
    ['crowded', crowded],
  ])(
    "has the optimum of the paper's literal equations, and a true bound, on %s plants",
    async (_, instances) => {
      const highs = await loadHighs();
      await fc.assert(
        fc.asyncProperty(instances, async (instance) => {
          const optimum = literalOptimum(highs, instance);
          const plan = await issue(twinOf(instance), iso('06:00'));
          expect(plan.objective).toBeCloseTo(optimum, 2);
          expect(plan.bound).toBeLessThanOrEqual(optimum + 1e-4);
          expect(plan.bound).toBeGreaterThan(optimum - 0.02);
        }),
      );
    },
  );
});
