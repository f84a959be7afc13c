import { issue, lines, made } from '@test/planning';
import { event, iso, order, shop, THREE_SHIFTS, Twin } from '@test/plants';

const START = iso('06:00');
const COLOURS = ['white', 'grey', 'black'];
const press = (machine: object = {}, mould: object = {}, more = {}) =>
  shop({
    calendar: { shifts: [THREE_SHIFTS[0]] },
    actuals: 'assumed',
    machines: [{ id: 'm1', ...machine }],
    materials: COLOURS.map((id) => ({ id, holdingCost: 0.01 })),
    operations: COLOURS.map((id) => ({
      id,
      machines: ['m1'],
      rate: 10,
      setupHours: 1,
      outputs: { [id]: 1 },
      ...mould,
    })),
    ...more,
  });
const wanted = (material: string, quantity: number, day = 5) =>
  order(quantity, iso('14:00', day), { order: `${material} ${day}`, material });

describe.each(['resilient', 'skill-mpc', 'water-filling'] as const)('under %s', (policy) => {
  const planOf = (file: object, ...events: object[]) =>
    issue(new Twin(file, ...events), START, policy);

  it('what a machine is set up for runs first, and the next after a set-up', async () => {
    expect(
      lines(await planOf(press({ setUpFor: 'black' }), wanted('white', 20), wanted('black', 30))),
    ).toEqual([
      'w1 06:00-09:00 black on m1',
      'w1 09:00-10:00 setup white on m1',
      'w1 10:00-12:00 white on m1',
    ]);
  });

  it('one family shares a set-up', async () => {
    const plan = await planOf(
      press({}, { family: 'cups' }),
      wanted('white', 20),
      wanted('black', 30),
    );
    expect(plan.actions.map(({ type }) => type)).toEqual(['setup', 'produce', 'produce']);
  });

  it('a set-up is remembered, and follows from reports', async () => {
    const setUps = async (...events: object[]) => {
      const twin = new Twin(press(), wanted('white', 70), ...events);
      await issue(twin, START, policy);
      twin.send({ ...wanted('white', 10, 6), time: iso('05:00', 6) });
      return (await issue(twin, iso('06:00', 6), policy)).actions.filter(
        ({ type }) => type === 'setup',
      ).length;
    };
    expect(await setUps()).toBe(0);
    expect(
      await setUps(event(iso('20:00'), 'machine.set-up', { machine: 'm1', operation: 'grey' })),
    ).toBe(1);
    expect(
      await setUps(
        event(iso('20:00'), 'production.reported', {
          machine: 'm1',
          operation: 'grey',
          quantity: 1,
        }),
      ),
    ).toBe(1);
  });

  it('a run is at least its minimum', async () => {
    expect(
      made(
        await planOf(press({ setUpFor: 'white' }, { minQuantity: 25 }), wanted('white', 4)),
        'white',
      ),
    ).toBe(25);
  });

  it('a machine runs at its own rate', async () => {
    const file = press(
      {},
      { machines: ['m1', 'm2'], rates: { m2: 4 }, setupHours: 0 },
      { machines: [{ id: 'm1' }, { id: 'm2' }] },
    );
    const down = event(iso('05:00'), 'machine.failed', { machine: 'm1' });
    expect(lines(await planOf(file, wanted('white', 80)))).toEqual(['w1 06:00-14:00 white on m1']);
    const plan = await planOf(file, wanted('white', 80), down);
    expect([lines(plan), made(plan, 'white')]).toEqual([['w1 06:00-14:00 white on m2'], 32]);
  });
});

it('a changeover table decides the order of runs', async () => {
  const changeovers = [
    { from: 'white', to: 'black', hours: 0.25 },
    { from: 'black', to: 'grey', hours: 0.25 },
  ];
  const plan = await issue(
    new Twin(press({ setUpFor: 'white', changeovers }), ...COLOURS.map((id) => wanted(id, 25))),
    START,
  );
  expect(lines(plan)).toEqual([
    'w1 06:00-08:30 white on m1',
    'w1 08:30-08:45 setup black on m1',
    'w1 08:45-11:15 black on m1',
    'w1 11:15-11:30 setup grey on m1',
    'w1 11:30-14:00 grey on m1',
  ]);
});

it("several days' demand is made in one run if set-ups cost more than holding it", async () => {
  const orders = [5, 6, 7].flatMap((day) => [wanted('white', 10, day), wanted('black', 10, day)]);
  const today = async (holdingCost: number) => {
    const materials = COLOURS.map((id) => ({ id, holdingCost, backlogCost: 100 }));
    const plan = await issue(
      new Twin(press({}, { setupCost: 20 }, { materials }), ...orders),
      START,
      'skill-mpc',
    );
    return [made(plan, 'white') + made(plan, 'black'), plan.costs.production];
  };
  expect(await today(0.01)).toEqual([40, 40]);
  expect(await today(9)).toEqual([20, 80]);
});

it('what the timetable cannot place is a shortfall, and the plan is not called optimal', async () => {
  // The program counts the shortest changeover to each colour, and no order of runs has both.
  const changeovers = [
    { from: 'white', to: 'grey', hours: 0 },
    { from: 'white', to: 'black', hours: 0 },
  ];
  const plan = await issue(
    new Twin(press({ setUpFor: 'white', changeovers }), wanted('grey', 40), wanted('black', 40)),
    START,
  );
  expect(made(plan, 'grey') + made(plan, 'black')).toBe(70);
  expect(plan).toMatchObject({ status: 'feasible', shortfalls: [{ quantity: 10 }] });
  expect(plan.costs.backlog).toBeGreaterThanOrEqual(100);
  expect(plan.orders!.filter(({ lateHours }) => lateHours! > 0)).toHaveLength(1);
});
