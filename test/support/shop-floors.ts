import fc from 'fast-check';
import { iso, THREE_SHIFTS } from './plants';

const one = <T>(...values: T[]) => fc.constantFrom(...values);
/** Half of the time, none of them. */
const perhaps = <T>(...values: T[]) => fc.oneof(one<T | undefined>(undefined), one(...values));
const [EARLY, LATE] = THREE_SHIFTS;
const MACHINES = ['m0', 'm1', 'm2'];

const calendar = fc.record({
  shifts: one<object[]>(
    THREE_SHIFTS,
    [{ ...EARLY, breaks: [{ from: '10:00', to: '10:30' }] }, LATE],
    [
      {
        ...EARLY,
        breaks: [
          { from: '09:05', to: '09:20' },
          { from: '12:00', to: '12:45' },
        ],
      },
      { ...LATE, from: '12:00', to: '20:00', breaks: [{ from: '16:00', to: '16:30' }] },
    ],
  ),
  stepMinutes: one(undefined, undefined, undefined, 120),
});

/** The operation that makes `p<index>` from the materials before it. */
const operation = (index: number) =>
  fc
    .record({
      skill: one('s0', 's1', undefined),
      machines: fc.subarray(MACHINES),
      rate: one(0.3, 0.7, 2, 5.5, 40),
      slower: perhaps(0.6, 1.5),
      inputs: fc.subarray(['p0', 'p1', 'p2'].slice(0, index)),
      operators: perhaps(2, 0.33, 0.5, 0),
      family: perhaps('red'),
      setupHours: perhaps(0.2, 0.5, 3),
      setupCost: perhaps(15),
      minQuantity: one(undefined, undefined, undefined, 4, 20),
      transferQuantity: one(undefined, undefined, undefined, 3),
      waitHours: one(undefined, undefined, undefined, 1.1, 12),
      kind: one('rate', 'rate', 'rate', 'rate', 'rate', 'rate', 'rate', 'outside', 'batch', 'kiln'),
    })
    .map(({ kind, slower, inputs, machines, operators, setupHours, setupCost, ...run }) => {
      const recipe = {
        id: `make-p${index}`,
        inputs: Object.fromEntries(inputs.map((input, nth) => [input, 2 - (nth % 2)])),
        outputs: { [`p${index}`]: 1 },
      };
      if (kind === 'outside')
        return {
          ...recipe,
          outside: { supplier: 'mill', days: run.rate / 8 },
          minQuantity: run.minQuantity,
        };
      if (kind !== 'rate')
        return {
          ...recipe,
          skill: kind === 'batch' ? run.skill : undefined,
          unattended: kind === 'kiln',
          batches: [{ machine: 'm1', hours: kind === 'kiln' ? 11 : 2, min: 2, max: 12.5 }],
        };
      if (machines.length === 0) return { ...recipe, ...run, operators: operators === 2 ? 2 : 1 };
      return {
        ...recipe,
        ...run,
        machines,
        operators,
        setupHours,
        setupCost,
        rates: slower && { [machines[0]]: run.rate * slower },
      };
    });

/** Plants that mix all the rules of a shop floor. Their ids are those of `anyHappening` and `anyPin`. */
export const anyShopFloor = fc
  .record({
    id: one('shop'),
    timeZone: one('UTC'),
    start: one(iso('06:00')),
    actuals: one('assumed', 'assumed', 'reported'),
    pieces: one('whole', 'whole', 'divisible'),
    calendar,
    workingTime: perhaps<object>({ restHours: 11, hoursPerDay: 9 }, { hoursPerWeek: 12.1 }),
    overtime: one(undefined, undefined, { cost: 2 }),
    skills: one(
      ['s0', 's1', 's2'].map((id) => ({ id, gainPerHour: 0.05, trainingHoursPerShift: 5 })),
    ),
    workers: fc.tuple(
      ...['w0', 'w1', 'w2', 'w3', 'w4'].map((id) =>
        fc.record({
          id: one(id),
          shifts: one(undefined, ['early'], ['early'], ['late']),
          hoursPerShift: one(undefined, undefined, undefined, 5.1),
          skills: fc.record({ s0: one(0.9, 0.9, 0.5), s1: one(0.9, 0.5, 0) }),
        }),
      ),
    ),
    suppliers: one([{ id: 'mill' }]),
    materials: fc.tuple(
      ...['p0', 'p1', 'p2', 'p3'].map((id) =>
        fc.record({
          id: one(id),
          whole: one(undefined, undefined, undefined, false),
          stock: one(0, 0, 7, 40),
          backlog: one(0, 3, 25),
          holdingCost: one(0.2, 0),
          backlogCost: one(10, undefined),
          maxStock: one(undefined, undefined, undefined, undefined, 45),
          leadDays: one(undefined, undefined, undefined, undefined, undefined, 0, 1),
        }),
      ),
    ),
    operations: fc.tuple(...[0, 1, 2, 3].map(operation)),
    hasChangeover: fc.boolean(),
    control: fc.record({
      horizon: one(1, 3),
      window: one(4),
      roundToMinutes: one(15, 15, 0, 25),
      capacityHours: one(undefined, undefined, 14),
      timeLimitSeconds: one(10),
    }),
  })
  .map(({ hasChangeover, ...plant }) => ({
    ...plant,
    machines: MACHINES.map((id) => {
      const families = plant.operations.flatMap((own: any) =>
        own.machines?.includes(id) ? [own.family ?? own.id] : [],
      );
      const [from, to] = [...new Set(families)];
      return {
        id,
        setUpFor: from,
        changeovers: hasChangeover && to ? [{ from, to, hours: 1.4 }] : undefined,
      };
    }),
  }));
