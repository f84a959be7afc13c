import { issue, lines, made } from '@test/planning';
import { event, iso, order, shop, THREE_SHIFTS, Twin, WELDING } from '@test/plants';

const START = iso('06:00');
const novice = (level: number, id = 'w1') => ({ id, skills: { welding: level } });

describe('training', () => {
  it('by a fixed plan keeps to the seats of a shift that is planned in steps', async () => {
    const plant = shop({
      calendar: { shifts: THREE_SHIFTS, stepMinutes: 120 },
      skills: [{ ...WELDING, trainingHoursPerShift: 3 }],
      workers: [novice(0.1)],
      control: { crossTraining: { hours: 8, fromShift: 0, shifts: 4 } },
    });
    const twin = new Twin(plant);
    expect(lines(await issue(twin, START, 'static'))).toEqual(['w1 06:00-08:00 train welding']);
  });

  it.each([0, 15, 60])(
    'wins its certificate when rounded to %d minutes',
    async (roundToMinutes) => {
      const plant = shop({
        actuals: 'assumed',
        skills: [{ ...WELDING, gainPerHour: 0.07, decayPerShift: 0.013 }],
        workers: [novice(0.456)],
        control: { roundToMinutes },
      });
      const twin = new Twin(plant, order(10, iso('22:00')));
      await issue(twin, START);
      expect(made(await issue(twin, iso('14:00')))).toBe(10);
    },
  );

  it('is followed by an assessment, and no work, where a sign-off is needed', async () => {
    const twin = new Twin(
      shop({ actuals: 'assumed', skills: [{ ...WELDING, signOff: true }], workers: [novice(0.5)] }),
      order(10, iso('06:00', 6)),
    );
    expect(lines(await issue(twin, START))).toEqual(['w1 06:00-08:00 train welding']);
    expect(lines(await issue(twin, iso('14:00')))).toEqual(['w1 14:00-22:00 assess welding']);
    twin.send(event(iso('16:00'), 'certification.granted', { worker: 'w1', skill: 'welding' }));
    expect(made(await issue(twin, iso('22:00')))).toBe(10);
  });

  it('is not spent on a revoked certificate', async () => {
    const twin = new Twin(
      shop({ workers: [novice(0.5)] }),
      order(10),
      event(iso('05:00'), 'certification.revoked', { worker: 'w1', skill: 'welding' }),
    );
    expect(lines(await issue(twin, START))).toEqual([]);
  });

  it('is left out where practice keeps the level up', async () => {
    const cost = async (practiceGainPerHour: number) => {
      const plant = shop({
        skills: [{ ...WELDING, decayPerShift: 0.02, practiceGainPerHour }],
        workers: [novice(0.63)],
      });
      return (await issue(new Twin(plant, order(200)), START)).costs.training;
    };
    expect(await cost(0)).toBeGreaterThan(0);
    expect(await cost(0.01)).toBe(0);
  });

  it.each([
    ['skill-mpc', ['w1', 'w2']],
    ['water-filling', ['w1', 'w2']],
    ['maintenance-mpc', ['w1']],
    ['production-mpc', []],
  ] as const)('under %s goes to %j', async (policy, trainees) => {
    const plant = shop({
      skills: [{ ...WELDING, decayPerShift: 0.02 }],
      workers: [novice(0.6), novice(0.5, 'w2')],
    });
    const demand = event(iso('05:00'), 'demand.forecast', {
      material: 'frame',
      from: START,
      to: iso('06:00', 15),
      quantity: 900,
    });
    const plan = await issue(new Twin(plant, demand), START, policy);
    expect(plan.actions.filter(({ type }) => type === 'train').map(({ worker }) => worker)).toEqual(
      trainees,
    );
  });
});
