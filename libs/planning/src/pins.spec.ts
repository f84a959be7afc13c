import fc from 'fast-check';
import { anyEvents, anyHappening, anyPin, anyPlant } from '@test/arbitraries';
import { changes, issue, lines, made } from '@test/planning';
import { absence, event, iso, order, shop, Twin, WELD, WELDING, welder } from '@test/plants';

const pin = (more: object = {}, time = iso('05:30')) =>
  event(time, 'pin.placed', {
    pin: 'p',
    worker: 'w2',
    operation: 'weld',
    from: iso('08:00'),
    to: iso('12:00'),
    ...more,
  });
const pair = (overrides = {}) => shop({ workers: [welder('w1'), welder('w2')], ...overrides });

describe.each(['skill-mpc', 'water-filling', 'static'] as const)('under %s, a pin', (policy) => {
  it('fixes an assignment, survives a replan, and ends when it is removed', async () => {
    const twin = new Twin(pair(), order(8), pin());
    const first = await issue(twin, iso('06:00'), policy);
    expect(lines(first)).toEqual(['w2 08:00-12:00 weld']);
    expect(first.actions[0]).toMatchObject({ pin: 'p' });

    twin.send(order(10, iso('14:00'), {}, iso('07:00')));
    const second = await issue(twin, iso('07:00'), policy);
    expect(second.actions).toContainEqual(first.actions[0]);
    expect(made(second)).toBe(10);

    twin.send(
      event(iso('07:30'), 'pin.removed', { pin: 'p' }),
      event(iso('07:30'), 'order.cancelled', { order: 'o1' }),
    );
    expect(lines(await issue(twin, iso('07:30'), policy))).toEqual([]);
  });

  it('is kept although nobody wants the output', async () => {
    expect(made(await issue(new Twin(pair(), pin()), iso('06:00'), policy))).toBe(8);
  });

  it('forbids one operation of a skill, and leaves the other', async () => {
    const plant = pair({
      materials: [{ id: 'frame' }, { id: 'gate' }],
      operations: [WELD, { ...WELD, id: 'gate', outputs: { gate: 1 } }],
    });
    const orders = [order(16), order(16, iso('14:00'), { order: 'o2', material: 'gate' })];
    const plan = await issue(
      new Twin(plant, ...orders, pin({ mode: 'forbid', worker: 'w1' })),
      iso('06:00'),
      policy,
    );
    expect(lines(plan).filter((line) => line.startsWith('w1') && line.endsWith('weld'))).toEqual(
      [],
    );
    if (policy !== 'water-filling')
      expect(lines(plan)).toEqual(['w1 06:00-14:00 gate', 'w2 06:00-14:00 weld']);
  });

  it('for a later shift shows in the outlook', async () => {
    const plan = await issue(
      new Twin(pair(), pin({ from: iso('15:00'), to: iso('18:00') })),
      iso('06:00'),
      policy,
    );
    expect(plan.outlook[0]!.work).toEqual([{ worker: 'w2', skill: 'welding', hours: 3 }]);
  });

  const needsTube = {
    materials: [{ id: 'frame' }, { id: 'tube', stock: 3 }],
    operations: [{ ...WELD, inputs: { tube: 1 } }],
  };
  const onM1 = { operations: [{ ...WELD, machines: ['m1'] }] };
  it.each([
    ['"w2" is absent', {}, [absence('w2', iso('11:00'), undefined, iso('05:00'))]],
    ['"w2" is off shift', { workers: [welder('w1'), welder('w2', { shifts: ['late'] })] }, []],
    [
      '"w2" is not certified in "welding" throughout',
      { workers: [welder('w1'), { id: 'w2' }] },
      [],
    ],
    [
      '"m1" is down or holds a batch',
      onM1,
      [event(iso('05:00'), 'machine.failed', { machine: 'm1' })],
    ],
    [
      '"m1" is pinned already, by "older"',
      onM1,
      [pin({ pin: 'older', worker: 'w1' }, iso('05:00'))],
    ],
    [
      '"w2" is pinned already, by "older"',
      {},
      [pin({ pin: 'older', from: iso('11:00'), to: iso('13:00') }, iso('05:00'))],
    ],
    ['the pin "ban" forbids it', {}, [pin({ pin: 'ban', mode: 'forbid' })]],
    ['it needs more than there is of the input "tube"', needsTube, []],
    ['it needs more than there is of capacityHours', { control: { capacityHours: 2 } }, []],
  ])('is set aside if %s', async (reason, overrides, events) => {
    const plan = await issue(
      new Twin(pair(overrides), order(2), ...events, pin()),
      iso('06:00'),
      policy,
    );
    expect(plan.conflicts).toEqual([{ pin: 'p', from: iso('06:00'), reason }]);
    expect(plan.actions.filter((action) => 'pin' in action && action.pin === 'p')).toEqual([]);
    expect(plan.objective).toBeGreaterThanOrEqual(plan.bound ?? 0);
  });
});

it('adds to pinned training what the certificate still needs, rounded up', async () => {
  const plant = shop({ workers: [{ id: 'w1', skills: { welding: 0.43 } }] });
  const hour = pin({ worker: 'w1', operation: undefined, skill: 'welding', to: iso('09:00') });
  const { actions } = await issue(new Twin(plant, order(16, iso('22:00')), hour), iso('06:00'));
  expect(actions.map((action: any) => [action.hours, action.pin])).toEqual([
    [1, 'p'],
    [2.5, undefined],
  ]);
});

it('pinning what is issued changes nothing', async () => {
  const twin = new Twin(pair({ operations: [{ ...WELD, machines: ['m1', 'm2'] }] }), order(32));
  await issue(twin, iso('06:00'));
  twin.send(
    ...['w1', 'w2'].map((worker) =>
      pin({ pin: worker, worker, from: iso('06:00'), to: iso('14:00') }, iso('07:00')),
    ),
  );
  const plan = await issue(twin, iso('07:00'));
  expect(changes(plan)).toEqual([]);
  expect(plan.actions.map((action: any) => action.pin)).toEqual(['w1', 'w2']);
});

it('pinned training counts towards a certificate, and a ban on training finds another trainee', async () => {
  const plant = shop({
    skills: [WELDING],
    workers: [0.5, 0.4].map((welding, index) => ({ id: `w${index + 1}`, skills: { welding } })),
    control: { policy: 'skill-mpc' },
  });
  const training = { operation: undefined, skill: 'welding' };
  const demand = order(16, iso('22:00'));
  expect(lines(await issue(new Twin(plant, demand), iso('06:00')))).toEqual([
    'w1 06:00-08:00 train welding',
  ]);
  expect(lines(await issue(new Twin(plant, demand, pin(training)), iso('06:00')))).toEqual([
    'w2 08:00-12:00 train welding',
  ]);
  expect(
    lines(
      await issue(
        new Twin(plant, demand, pin({ ...training, worker: 'w1', mode: 'forbid' })),
        iso('06:00'),
      ),
    ),
  ).toEqual(['w2 06:00-10:00 train welding']);
});

it.each(['resilient', 'water-filling'] as const)(
  'under %s, any pin within the shift is kept or has a conflict',
  async (policy) => {
    const outcomes = { kept: 0, conflicts: 0 };
    await fc.assert(
      fc.asyncProperty(
        anyPlant,
        anyEvents(1, 12, fc.oneof(anyHappening, anyPin, anyPin)),
        async (plant, events) => {
          const twin = new Twin(
            {
              ...plant,
              control: { ...plant.control, roundToMinutes: plant.control.roundToMinutes && 15 },
            },
            ...events,
          );
          for (const time of [iso('06:00'), iso('07:00')]) {
            const pins = [...twin.state(time).pins].filter(
              ([, { mode, cancelled }]) => mode === 'fix' && !cancelled,
            );
            const plan = await issue(twin, time, policy);
            for (const [id, { from, to }] of pins) {
              const hours = plan.actions.flatMap((action: any) =>
                action.pin === id ? [action.hours] : [],
              );
              const conflict = plan.conflicts.find((one) => one.pin === id);
              expect(hours).toEqual(conflict ? [] : [(to - from) / 3_600_000]);
              outcomes[conflict ? 'conflicts' : 'kept']++;
            }
            expect(plan.objective).toBeGreaterThanOrEqual((plan.bound ?? 0) - 1e-3);
          }
        },
      ),
    );
    expect(Math.min(outcomes.kept, outcomes.conflicts)).toBeGreaterThan(20);
  },
);
