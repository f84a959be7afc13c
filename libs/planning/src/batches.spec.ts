import { anyBatchPlant, anyDisturbance, anyEvents, anySurprise } from '@test/arbitraries';
import { changes, issue, lines } from '@test/planning';
import { absence, event, iso, ms, REACT, reactor, Twin, welder } from '@test/plants';
import { formatInstant, HOUR, sumOf } from '@shiftloop/plant';
import fc from 'fast-check';

const START = iso('06:00');
const OWED = { backlog: 20 };
const staffed = { operations: [{ ...REACT, skill: 'welding' }] };
const starts = (plan: any) =>
  plan.outlook.flatMap(({ from, batches }: any) => batches.map(() => from));

describe.each(['skill-mpc', 'water-filling'] as const)('a batch plan by %s', (policy) => {
  const plan = (file: object, ...events: object[]) =>
    issue(new Twin(file, ...events), START, policy);

  it('rounds a duration up to whole steps, and keeps to the minimum size', async () => {
    const operations = [{ ...REACT, unitCost: 1, batches: [{ ...REACT.batches[0], hours: 2.1 }] }];
    const result = await plan(reactor({ operations }, { backlog: 3 }));
    expect(lines(result)).toEqual(['06:00-09:00 start-batch 5 react on r1']);
    expect(result.costs).toMatchObject({ production: 11, backlog: 60, holding: 0.8 });
  });

  it('runs no batch into planned downtime or closed time', async () => {
    const downtime = event(iso('05:00'), 'downtime.planned', {
      downtime: 'd',
      machine: 'r1',
      from: iso('07:30'),
      to: iso('08:30'),
    });
    const result = await plan(
      reactor(
        {
          calendar: { shifts: [{ id: 'short', from: '06:00', to: '10:00' }], stepMinutes: 60 },
          control: { horizon: 8 },
        },
        OWED,
      ),
      downtime,
    );
    expect([lines(result), starts(result)]).toEqual([[], [iso('06:00', 6)]]);
  });

  it('buys inputs, sells what is not ordered, and disposes of what does not fit', async () => {
    const materials = [
      { id: 'feed', price: 1, maxPurchase: 12 },
      { id: 'resin', backlog: 12 },
      { id: 'spare', stock: 9, price: 3, maxSale: 2, maxStock: 4, disposalCost: 9 },
    ];
    expect(lines(await plan(reactor({ materials })))).toEqual([
      '06:00-07:00 buy 12 feed',
      '06:00-08:00 start-batch 12 react on r1',
      '06:00-07:00 sell 2 spare',
      '06:00-07:00 dispose 3 spare',
    ]);
  });

  it('names operators, keeps them with their batch, and says if one is missing', async () => {
    const twin = new Twin(
      reactor({ ...staffed, workers: [welder('w1'), welder('w2')] }, OWED),
      absence('w1', iso('05:00'), iso('07:00')),
    );
    expect(lines(await issue(twin, START, policy))).toEqual([
      '06:00-08:00 start-batch 20 react on r1',
      'w2 06:00-07:00 operate react on r1',
    ]);
    expect(lines(await issue(twin, iso('07:00'), policy))).toEqual([
      'w2 07:00-08:00 operate react on r1',
    ]);
    twin.send(absence('w1', iso('07:30')), absence('w2', iso('07:30')));
    expect((await issue(twin, iso('07:30'), policy)).notes).toEqual([
      'the batch on "r1" lacks 1 certified operator(s)',
    ]);
  });

  it('starts nothing that its operator cannot finish', async () => {
    expect(
      lines(
        await plan(reactor(staffed, OWED), absence('w1', iso('07:00'), undefined, iso('05:00'))),
      ),
    ).toEqual([]);
  });

  it.each(['assumed', 'reported'])(
    'neither repeats nor withdraws a start in a revision, with %s actuals',
    async (actuals) => {
      const twin = new Twin(reactor({ ...staffed, actuals }, OWED));
      await issue(twin, START, policy);
      expect(changes(await issue(twin, iso('06:20'), policy))).toEqual([]);
    },
  );

  it('has a plan for an overfull tank and a batch that nobody planned', async () => {
    const reports = [
      event(iso('05:00'), 'stock.counted', { material: 'resin', quantity: 50 }),
      event(iso('05:30'), 'batch.started', { machine: 'r1', operation: 'react', size: 99 }),
    ];
    expect(await plan(reactor({}, { maxStock: 30 }), ...reports)).toMatchObject({
      actions: [],
      notes: ['the stock of "resin" is 20 above its maxStock'],
    });
  });
});

describe('one program for batches, storage and training', () => {
  it('holds a finished batch in its machine while the tank is full', async () => {
    const file = (holdable: boolean) =>
      reactor({ operations: [{ ...REACT, holdable }] }, { maxStock: 5 });
    const due = event(iso('05:00'), 'order.placed', {
      order: 'o',
      material: 'resin',
      quantity: 20,
      due: iso('10:00'),
    });
    const feedIsGone = event(iso('06:30'), 'stock.counted', { material: 'feed', quantity: 0 });
    const running = event(START, 'batch.started', { machine: 'r1', operation: 'react', size: 20 });
    expect(
      lines(await issue(new Twin(file(true), due, running, feedIsGone), iso('08:00'))),
    ).toEqual([expect.stringMatching(/08:00-09:00 hold (15|20) react on r1/)]);
    expect(
      (await issue(new Twin(file(false), due, running, feedIsGone), iso('08:00'))).notes,
    ).toEqual([expect.stringContaining('15 above its maxStock')]);
  });

  it("trains within a shift's limit over all of its steps", async () => {
    const skills = [{ id: 'welding', gainPerHour: 0.1, trainingHoursPerShift: 1.5 }];
    const twin = new Twin(
      reactor(
        {
          ...staffed,
          skills,
          workers: [{ id: 'w1', skills: { welding: 0.4 } }],
          control: { horizon: 14 },
        },
        OWED,
      ),
    );
    const trained = [];
    for (let hour = 0; hour < 9; hour++) {
      const { actions } = await issue(twin, formatInstant(ms('06:00') + hour * HOUR));
      trained.push(sumOf(actions, (action) => (action.type === 'train' ? action.hours : 0)));
    }
    expect([sumOf(trained.slice(0, 8), Number), trained[8]]).toEqual([1.5, 0.5]);
  });
});

describe('under any disturbances', () => {
  const HOURS = [0, 1, 1.4, 2, 3, 4, 6];
  const timeOf = (hours: number) => formatInstant(ms('06:00') + hours * HOUR);
  const policies = fc.constantFrom('skill-mpc' as const, 'water-filling' as const);

  it('material is conserved', async () => {
    let produced = 0;
    await fc.assert(
      fc.asyncProperty(
        anyBatchPlant,
        anyEvents(8, 8, anyDisturbance),
        policies,
        async (plant, events, policy) => {
          const twin = new Twin(plant, ...events);
          for (const hours of HOURS) await issue(twin, timeOf(hours), policy);
          for (const hours of [2.5, 7, 40]) {
            const { materials, machines } = twin.state(timeOf(hours));
            const came =
              sumOf(twin.definition.materials, ({ stock }) => stock) +
              sumOf(materials.values(), ({ bought }) => bought);
            const inMachines = sumOf(
              machines.values(),
              ({ batch, lost }) => lost + sumOf(batch?.outputs ?? [], ({ quantity }) => quantity),
            );
            const elsewhere = sumOf(
              materials.values(),
              ({ stock, shipped, sold, disposed }) => stock + shipped + sold + disposed,
            );
            expect(inMachines + elsewhere).toBeCloseTo(came, 3);
            produced += materials.get('p2')!.produced;
          }
        },
      ),
    );
    expect(produced).toBeGreaterThan(100);
  });

  it('and contradicting reports, there is always a checked plan from the chosen policy', async () => {
    await fc.assert(
      fc.asyncProperty(
        anyBatchPlant,
        anyEvents(8, 10, fc.oneof(anyDisturbance, anySurprise)),
        policies,
        async (plant, events, policy) => {
          const twin = new Twin(plant, ...events);
          for (const hours of HOURS) {
            const plan = await issue(twin, timeOf(hours), policy);
            expect(plan.objective).toBeGreaterThanOrEqual((plan.bound ?? -Infinity) - 1e-3);
          }
        },
      ),
    );
  });
});
