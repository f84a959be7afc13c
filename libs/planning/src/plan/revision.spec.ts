import { changes, issue, lines, made } from '@test/planning';
import { absence, event, iso, order, shop, Twin, WELD, welder, WELDING } from '@test/plants';

const START = iso('06:00');

describe.each(['skill-mpc', 'water-filling'] as const)('a revision by %s', (policy) => {
  /** Two products, on a machine each, and one worker more than they need. */
  async function running(more = {}) {
    const twin = new Twin(
      shop({
        workers: ['w1', 'w2', 'w3'].map((id) => welder(id)),
        materials: [
          { id: 'frame', holdingCost: 0.5 },
          { id: 'gate', holdingCost: 0.5 },
        ],
        operations: [
          { ...WELD, machines: ['m1'] },
          { ...WELD, id: 'hinge', machines: ['m2'], outputs: { gate: 1 } },
        ],
        ...more,
      }),
      order(16),
      order(13.1, iso('14:00'), { order: 'o2', material: 'gate' }),
    );
    const first = await issue(twin, START, policy);
    const [welding, hinging] = ['weld', 'hinge'].map(
      (operation) => first.actions.find((action: any) => action.operation === operation)!.worker,
    );
    const spare = ['w1', 'w2', 'w3'].find((id) => id !== welding && id !== hinging);
    return { twin, first, welding, hinging, spare };
  }

  it.each([
    ['reported', 15],
    ['assumed', 15],
    ['reported', 0],
  ])(
    'changes nothing when nothing is new, with %s actuals and %d-minute slots',
    async (actuals, roundToMinutes) => {
      const { twin, first } = await running({ actuals, control: { roundToMinutes } });
      for (const clock of ['06:00', '06:01', '09:37', '12:00']) {
        const plan = await issue(twin, iso(clock), policy);
        expect(changes(plan)).toEqual([]);
        expect(plan.actions.map(({ id }) => id)).toEqual(first.actions.map(({ id }) => id));
      }
    },
  );

  it("moves only an absent worker's assignment to the spare one", async () => {
    const { twin, welding, spare } = await running();
    const plan = await issue(twin.send(absence(welding!, iso('10:00'))), iso('10:00'), policy);
    expect(changes(plan)).toEqual([
      `- ${welding} 06:00-14:00 weld on m1`,
      `+ ${spare} 10:00-14:00 weld on m1`,
    ]);
  });

  it('withdraws only the work for a cancelled order', async () => {
    const { twin, hinging } = await running();
    const plan = await issue(
      twin.send(event(iso('08:00'), 'order.cancelled', { order: 'o2' })),
      iso('08:00'),
      policy,
    );
    expect(changes(plan)).toEqual([`- ${hinging} 06:00-12:45 hinge on m2`]);
  });

  it('lengthens the run of an order that has grown, and changes no other', async () => {
    const { twin, hinging } = await running();
    const plan = await issue(
      twin.send(order(16, iso('14:00'), { order: 'o2', material: 'gate' }, iso('08:00'))),
      iso('08:00'),
      policy,
    );
    expect(changes(plan)).toEqual([
      `- ${hinging} 06:00-12:45 hinge on m2`,
      `+ ${hinging} 08:00-14:00 hinge on m2`,
    ]);
  });

  it.each(['reported', 'assumed'])(
    'counts half of the output once when it is reported, with %s actuals',
    async (actuals) => {
      const twin = new Twin(shop({ actuals, workers: [welder('w1'), welder('w2')] }), order(16));
      await issue(twin, START, policy);
      const report = (clock: string, quantity: number) =>
        event(iso(clock), 'production.reported', { operation: 'weld', quantity });
      const onTrack = await issue(twin.send(report('10:00', 8)), iso('10:00'), policy);
      expect([made(onTrack), changes(onTrack)]).toEqual([8, []]);
      expect(made(await issue(twin.send(report('11:00', 0)), iso('11:00'), policy))).toBe(8);
    },
  );

  it('keeps training with the worker who began it', async () => {
    const plant = shop({
      skills: [{ ...WELDING, gainPerHour: 0.03 }],
      workers: ['w1', 'w2', 'w3'].map((id) => ({ id, skills: { welding: 0.4 } })),
    });
    const twin = new Twin(plant, order(10, iso('22:00')));
    expect(lines(await issue(twin, START, policy))).toEqual([
      expect.stringContaining('06:00-12:45 train welding'),
    ]);
    expect(changes(await issue(twin, iso('06:20'), policy))).toEqual([]);
  });
});
