import { issue, lines, made } from '@test/planning';
import { event, iso, order, shop, THREE_SHIFTS, Twin, WELD, welder } from '@test/plants';

const START = iso('06:00');
const daily = (more = {}) =>
  shop({ calendar: { shifts: [THREE_SHIFTS[0]] }, actuals: 'assumed', pieces: 'whole', ...more });
const [PAIR, TUBES] = [
  [welder('w1'), welder('w2')],
  [{ id: 'frame' }, { id: 'tube' }],
];
const chain = (cut: object, weld: object = {}, more = {}) =>
  daily({
    workers: [welder('w1'), { id: 'w2' }],
    materials: TUBES,
    operations: [
      { ...WELD, inputs: { tube: 1 }, ...weld },
      { id: 'cut', rate: 2, machines: ['m1'], outputs: { tube: 1 }, ...cut },
    ],
    ...more,
  });

it('two breakdowns that no revision followed leave one piece in the machine', async () => {
  const file = daily({
    calendar: { shifts: [{ ...THREE_SHIFTS[0], breaks: [{ from: '10:00', to: '10:30' }] }] },
    operations: [{ ...WELD, machines: ['m1'] }],
  });
  const twin = new Twin(file, order(20));
  expect(made(await issue(twin, START))).toBe(15);
  // 0.4 of a frame is lost before the break, and 0.3 after it.
  for (const [failed, repaired] of [
    ['07:00', '07:12'],
    ['12:00', '12:09'],
  ]) {
    twin.send(event(iso(failed!), 'machine.failed', { machine: 'm1' }));
    twin.send(event(iso(repaired!), 'machine.repaired', { machine: 'm1' }));
  }
  const { actions } = await issue(twin, iso('06:00', 6));
  expect(actions).toMatchObject([{ quantity: 6, resumes: expect.closeTo(0.3) }]);
});

describe.each(['resilient', 'skill-mpc', 'water-filling'] as const)('under %s', (policy) => {
  const planOf = (file: object, ...events: object[]) =>
    issue(new Twin(file, ...events), START, policy);

  it('an action counts the whole pieces that it finishes', async () => {
    const plan = await planOf(
      daily({ workers: PAIR, operations: [{ ...WELD, rate: 0.7 }] }),
      order(9),
    );
    expect(plan.actions.map(({ quantity }: any) => quantity).sort()).toEqual([4, 5]);
  });

  it("a material's own setting outranks the plant's", async () => {
    const operations = [{ ...WELD, rate: 0.7 }];
    expect(
      made(
        await planOf(daily({ operations, materials: [{ id: 'frame', whole: false }] }), order(9)),
      ),
    ).toBeCloseTo(5.6);
    expect(
      made(
        await planOf(
          daily({ operations, pieces: 'divisible', materials: [{ id: 'frame', whole: true }] }),
          order(9),
        ),
      ),
    ).toBe(5);
  });

  it('the grid rounds times, and an order for 30 makes 30', async () => {
    const plan = await planOf(daily({ operations: [{ ...WELD, rate: 2000 }] }), order(30));
    expect([lines(plan), made(plan)]).toEqual([['w1 06:00-06:15 weld'], 30]);
  });

  it('a piece moves on only when it is finished', async () => {
    expect(lines(await planOf(chain({ rate: 0.25 }, { rate: 0.25 }), order(1)))).toEqual([
      'w1 10:00-14:00 weld',
      'w2 06:00-10:00 cut on m1',
    ]);
  });

  it('goods move on in transfer lots', async () => {
    const startOf = async (cut: object) => lines(await planOf(chain(cut), order(8)))[0];
    expect(await startOf({})).toBe('w1 06:30-10:30 weld');
    expect(await startOf({ transferQuantity: 4 })).toBe('w1 08:00-12:00 weld');
  });

  it('goods wait on the clock, with no person or machine', async () => {
    expect(lines(await planOf(chain({ waitHours: 3 }), order(4)))).toEqual([
      'w1 09:30-11:30 weld',
      'w2 06:00-08:00 cut on m1',
    ]);
  });

  it('a wait runs on through the night', async () => {
    const twin = new Twin(chain({ waitHours: 15 }), order(6));
    const monday = await issue(twin, START, policy);
    expect([made(monday, 'cut'), made(monday)]).toEqual([6, 0]);
    expect(twin.material(iso('15:00'), 'tube').stock).toBe(0);
    expect(lines(await issue(twin, iso('06:00', 6), policy))).toEqual(['w1 06:00-09:00 weld']);
  });

  it('a long piece takes its inputs at once, pauses for the night, and stays on its machine', async () => {
    const twin = new Twin(
      daily({
        materials: [{ id: 'frame' }, { id: 'tube', stock: 3 }],
        operations: [{ ...WELD, rate: 0.1, machines: ['m1', 'm2'], inputs: { tube: 3 } }],
      }),
      order(1),
    );
    const [first] = (await issue(twin, START, policy)).actions as any[];
    expect(first).toMatchObject({ hours: 8, quantity: 0 });
    expect([
      twin.material(iso('15:00'), 'tube').stock,
      twin.material(iso('15:00')).produced,
    ]).toEqual([0, 0]);
    expect((await issue(twin, iso('06:00', 6), policy)).actions).toMatchObject([
      { machine: first.machine, hours: 2, quantity: 1 },
    ]);
    expect(twin.material(iso('15:00', 6)).produced).toBe(1);
  });

  it('work is sent outside when it is ready, and used when it is back', async () => {
    const twin = new Twin(
      daily({
        suppliers: [{ id: 'plater' }],
        materials: [...TUBES, { id: 'plated' }],
        operations: [
          { id: 'cut', rate: 5, outputs: { tube: 1 } },
          {
            id: 'plate',
            inputs: { tube: 1 },
            outputs: { plated: 1 },
            outside: { supplier: 'plater', days: 2 },
          },
          { ...WELD, inputs: { plated: 1 } },
        ],
      }),
      order(10),
    );
    const plan = await issue(twin, START, policy);
    expect(plan.actions.filter(({ type }) => type === 'send')).toMatchObject([
      { operation: 'plate', quantity: 10, from: iso('08:00'), arrives: iso('08:00', 7) },
    ]);
    expect(plan.orders![0]!.expected! >= iso('13:00', 7)).toBe(true);
    expect(lines(await issue(twin, iso('06:00', 6), policy))).toEqual([]);
    expect(lines(await issue(twin, iso('08:00', 7), policy))).toEqual(['w1 08:00-13:00 weld']);
  });

  it('nothing is sent to a supplier who is out', async () => {
    const file = daily({
      suppliers: [{ id: 'plater' }],
      materials: [{ id: 'frame' }, { id: 'tube', stock: 5 }],
      operations: [
        {
          id: 'plate',
          inputs: { tube: 1 },
          outputs: { frame: 1 },
          outside: { supplier: 'plater', days: 1 },
        },
      ],
    });
    expect(lines(await planOf(file, order(5)))).toEqual(['06:00-06:00 send 5 plate']);
    expect(
      lines(
        await planOf(
          file,
          order(5),
          event(iso('05:00'), 'supplier.failed', { supplier: 'plater' }),
        ),
      ),
    ).toEqual([]);
  });
});

it('the date of a piece counts each of its steps in turn', async () => {
  const plan = await issue(new Twin(chain({ rate: 0.125 }, { rate: 0.1 }), order(1)), START);
  expect([lines(plan), plan.orders![0]!.expected]).toEqual([
    ['w2 06:00-14:00 cut on m1'],
    iso('08:00', 7),
  ]);
});
