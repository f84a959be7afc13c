import { checkPlan } from '@shiftloop/planning';
import { changes, issue, lines, made } from '@test/planning';
import {
  absence,
  event,
  iso,
  ms,
  order,
  shop,
  THREE_SHIFTS,
  Twin,
  WELD,
  welder,
} from '@test/plants';
import fc from 'fast-check';

const range = (count: number) => [...Array(count).keys()];
const clock = (hour: number) => new Date(ms('06:00') + hour * 3_600_000).toISOString();
const job = (more: object = {}, time = iso('05:00')) =>
  event(time, 'job.requested', {
    job: 'oil',
    hours: 2,
    from: iso('08:00'),
    to: iso('12:00'),
    ...more,
  });
const onM1 = { operations: [{ ...WELD, machines: ['m1'] }] };

describe('a job', () => {
  it.each(['resilient', 'skill-mpc', 'water-filling'] as const)(
    'under %s takes a certified person and its machine for one stretch',
    async (policy) => {
      const plant = shop({
        ...onM1,
        skills: [{ id: 'welding' }, { id: 'service' }],
        workers: [welder('w1'), { id: 'w2', skills: { service: 1 } }],
      });
      const twin = new Twin(
        plant,
        order(99),
        job({ skill: 'service', machine: 'm1', to: iso('10:00') }),
      );
      expect(lines(await issue(twin, iso('06:00'), policy))).toEqual([
        'w2 08:00-10:00 job oil on m1',
        'w1 06:00-08:00 weld on m1',
        'w1 10:00-14:00 weld on m1',
      ]);
    },
  );

  it('waits for a shift with time to spare', async () => {
    const plan = await issue(
      new Twin(shop(), order(16), job({ to: iso('06:00', 6) })),
      iso('06:00'),
    );
    expect(lines(plan)).toEqual(['w1 06:00-14:00 weld']);
    expect(plan.outlook[0]!.jobs).toEqual([{ job: 'oil', hours: 2 }]);
  });

  it('is kept by revisions, passes to another when its worker leaves, and is done once', async () => {
    const twin = new Twin(
      shop({ actuals: 'assumed', workers: [welder('w1'), welder('w2')] }),
      job({ to: iso('22:00') }),
    );
    expect(lines(await issue(twin, iso('06:00')))).toEqual(['w1 08:00-10:00 job oil']);
    expect(changes(await issue(twin, iso('08:30')))).toEqual([]);
    twin.send(absence('w1', iso('09:00')));
    expect(lines(await issue(twin, iso('09:00')))).toEqual(['w2 09:00-10:00 job oil']);
    expect(lines(await issue(twin, iso('11:00')))).toEqual([]);
    expect(lines(await issue(twin, iso('14:00')))).toEqual([]);
  });

  it('runs on over the steps of a shift with the same person', async () => {
    const plant = shop({
      calendar: { shifts: THREE_SHIFTS, stepMinutes: 60 },
      workers: [welder('w1'), welder('w2')],
    });
    const twin = new Twin(plant, job({ hours: 2.5, from: iso('06:00') }));
    const issued = [];
    for (const hour of range(4)) issued.push(...lines(await issue(twin, clock(hour))));
    expect(issued).toEqual([
      'w1 06:00-07:00 job oil',
      'w1 07:00-08:00 job oil',
      'w1 08:00-08:30 job oil',
    ]);
  });

  it('with reported actuals comes again unless it is reported', async () => {
    const twin = new Twin(shop(), job({ to: iso('22:00') }));
    await issue(twin, iso('06:00'));
    expect(lines(await issue(twin, iso('14:00')))).toEqual(['w1 14:00-16:00 job oil']);
    twin.send(event(iso('14:30'), 'job.completed', { job: 'oil' }));
    expect([iso('14:00'), iso('14:30')].map((time) => twin.view(time).jobs.length)).toEqual([1, 0]);
    expect(lines(await issue(twin, iso('14:30')))).toEqual([]);
  });

  it('that nobody can do is named, with its cost', async () => {
    const twin = new Twin(
      shop(),
      job({ skill: 'welding', missCost: 70 }),
      absence('w1', iso('09:00'), iso('11:00'), iso('05:00')),
    );
    const plan = await issue(twin, iso('06:00'));
    expect(plan.notes).toEqual([
      expect.stringMatching(/"oil" is left undone: .* certified in "welding"/),
    ]);
    expect(plan.costs.penalties).toBe(70);
    expect((await issue(twin, iso('14:00'))).notes).toEqual([
      expect.stringMatching(/"oil" was not done by/),
    ]);
  });
});

describe('overtime', () => {
  const days = { shifts: [{ id: 'day', from: '06:00', to: '16:00' }] };
  const eightHours = {
    calendar: days,
    workers: [welder('w1', { hoursPerShift: 8 })],
    actuals: 'assumed',
  };

  it('stays within its limits for the shift and the week, and starts afresh on Monday', async () => {
    const plant = shop({ ...eightHours, overtime: { cost: 5, hoursPerShift: 2, hoursPerWeek: 5 } });
    const twin = new Twin(plant, order(900));
    const extra = [];
    for (const day of range(8))
      extra.push((await issue(twin, iso('06:00', 5 + day))).overtime[0]?.hours ?? 0);
    expect(extra).toEqual([2, 2, 1, 0, 0, 0, 0, 2]);
    expect(twin.state(iso('06:00', 13)).overtime.cost).toBe(35);
  });

  it("that is rounded up comes out of the week's hours", async () => {
    const plant = shop({
      ...eightHours,
      overtime: { cost: 0, hoursPerWeek: 1 },
      control: { horizon: 2, roundToMinutes: 60 },
    });
    const plan = await issue(
      new Twin(plant, order(16.5), order(99, iso('16:00', 6), { order: 'o2' })),
      iso('06:00'),
    );
    expect(made(plan) + plan.outlook[0]!.production[0]!.quantity).toBe(2 * 17);
  });

  it('is left alone when lateness is cheaper', async () => {
    const plan = await issue(
      new Twin(shop({ ...eightHours, overtime: { cost: 21 } }), order(18)),
      iso('06:00'),
    );
    expect([made(plan), plan.overtime]).toEqual([16, []]);
  });

  it('lets somebody stay on into the next shift, and no further', async () => {
    const plant = shop({ workers: [welder('w1', { shifts: ['early'] })], overtime: { cost: 1 } });
    const twin = new Twin(plant, order(99));
    const plan = await issue(twin, iso('14:00'));
    expect(lines(plan)).toEqual(['w1 14:00-16:00 weld']);
    const later = { ...plan.actions[0]!, from: iso('15:00'), to: iso('17:00') };
    expect(checkPlan(twin.state(iso('14:00')), [later], ms('14:00')).join()).toMatch(/off shift/);
    expect(lines(await issue(twin, iso('22:00')))).toEqual([]);
  });

  it('with jobs, costs what enumerating every schedule finds', async () => {
    const anyJob = fc.record({
      hours: fc.integer({ min: 1, max: 4 }),
      first: fc.nat(2),
      extraDays: fc.nat(2),
      missCost: fc.constantFrom(30, 500),
    });
    const anyCase = fc.record({
      jobs: fc.array(anyJob, { maxLength: 2 }),
      demand: fc.array(fc.nat(11), { minLength: 3, maxLength: 3 }),
      cost: fc.constantFrom(2, 15, 45),
      week: fc.nat(5),
    });
    await fc.assert(
      fc.asyncProperty(anyCase, async ({ jobs, demand, cost, week }) => {
        const lastOf = ({ first, extraDays }: (typeof jobs)[number]) =>
          Math.min(2, first + extraDays);
        let least = Infinity;
        // Day 3 stands for "never".
        for (const days of range(4 ** jobs.length).map((code) =>
          jobs.map((_, index) => (code >> (2 * index)) & 3),
        )) {
          if (
            jobs.some(
              (one, index) =>
                days[index]! < 3 && (days[index]! < one.first || days[index]! > lastOf(one)),
            )
          )
            continue;
          for (const code of range(11 ** 3)) {
            let [total, stock, used] = [0, 0, 0];
            for (const day of range(3)) {
              const welding = Math.floor(code / 11 ** day) % 11;
              const hours = jobs.reduce(
                (sum, one, index) => sum + (days[index] === day ? one.hours : 0),
                welding,
              );
              used += hours > 10 ? Infinity : Math.max(0, hours - 8);
              stock += 2 * (welding - demand[day]!);
              total += 2 * welding + (stock > 0 ? 0.5 * stock : -10 * stock);
            }
            const missed = jobs.reduce(
              (sum, one, index) => sum + (days[index] === 3 ? one.missCost : 0),
              0,
            );
            if (used <= week) least = Math.min(least, total + missed + cost * used);
          }
        }
        const plant = shop({
          ...eightHours,
          overtime: { cost, hoursPerWeek: week },
          control: { horizon: 3, optimalityGap: 0 },
        });
        const twin = new Twin(
          plant,
          ...demand.map((hours, day) =>
            order(2 * hours, iso('16:00', 5 + day), { order: `${day}` }),
          ),
          ...jobs.map((one, index) =>
            job({
              job: `${index}`,
              hours: one.hours,
              missCost: one.missCost,
              from: iso('06:00', 5 + one.first),
              to: iso('16:00', 5 + lastOf(one)),
            }),
          ),
        );
        expect((await issue(twin, iso('06:00'), 'skill-mpc')).objective).toBeCloseTo(least, 3);
      }),
    );
  });
});
