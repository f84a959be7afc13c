import fc from 'fast-check';
import { absence, event, iso, ms, shop, Twin, WELDING, welder } from '@test/plants';
import {
  attendanceOf,
  coverOf,
  formatInstant,
  reliabilityOf,
  skillMatrixOf,
  standInsFor,
} from '..';

it('a certificate lapses exactly when the matrix says', () => {
  const anySkill = fc.record({
    decayPerShift: fc.constantFrom(0.005, 0.03, 0.5, 1),
    validDays: fc.constantFrom(undefined, 2, 30),
  });
  fc.assert(
    fc.property(
      anySkill,
      fc.integer({ min: 60, max: 100 }),
      fc.constantFrom(undefined, 180),
      (skill, level, stepMinutes) => {
        const calendar = {
          shifts: [{ id: 'day', from: '06:00', to: '14:00', days: ['mon', 'wed', 'thu'] }],
          stepMinutes,
        };
        const twin = new Twin(
          shop({
            calendar,
            skills: [{ ...WELDING, ...skill }],
            workers: [{ id: 'w1', skills: { welding: level / 100 } }],
          }),
        );
        const lapses = Date.parse(
          skillMatrixOf(twin.state(iso('10:00'))).workers[0]!.skills[0]!.lapses!,
        );
        expect(
          [lapses - 1, lapses].map((time) => twin.skill(formatInstant(time)).certified),
        ).toEqual([true, false]);
      },
    ),
  );
});

describe('people', () => {
  const workers = [
    welder('away'),
    { id: 'novice', skills: { welding: 0.1 } },
    { id: 'near', skills: { welding: 0.5 } },
    welder('late', { shifts: ['late'] }),
    welder('ill'),
    welder('here'),
  ];
  const twin = new Twin(
    shop({ workers }),
    absence('away', iso('06:00')),
    absence('ill', iso('06:00')),
    absence('here', iso('12:00'), undefined, iso('06:00')),
  );
  const state = twin.state(iso('08:00'));

  it('are present, absent or off shift', () => {
    expect(attendanceOf(state).workers.map(({ status, hours }) => `${status} ${hours}`)).toEqual([
      'absent 0',
      'present 6',
      'present 6',
      'off-shift 0',
      'absent 0',
      'present 4',
    ]);
  });

  it('are single points of failure', () => {
    expect(coverOf(state).skills).toEqual([
      { id: 'welding', needed: true, holders: 4, present: 1, solePresent: 'here' },
    ]);
    expect(coverOf(new Twin(shop()).state(iso('08:00'))).skills[0]!.soleHolder).toBe('w1');
  });

  it('stand in by readiness, and never while absent themselves', () => {
    const ranked = standInsFor(state, 'away').skills[0]!.standIns;
    expect(
      ranked.map(({ id, readiness, trainingHours }) => `${id} ${readiness} ${trainingHours}`),
    ).toEqual([
      'here free 0',
      'late off-shift 0',
      'near needs-training 2',
      'novice needs-training 10',
    ]);
  });
});

it('MTTR counts repaired breakdowns, and availability the running one too', () => {
  const change = (clock: string, type: string) =>
    event(iso(clock), `machine.${type}`, { machine: 'm1' });
  const twin = new Twin(
    shop(),
    change('07:00', 'failed'),
    change('10:00', 'repaired'),
    change('15:00', 'failed'),
  );
  const { machines } = reliabilityOf(twin.state(formatInstant(ms('16:00'))));
  expect(machines).toMatchObject([
    { status: 'failed', availability: 0.6, mtbfHours: 3, mttrHours: 3 },
    { status: 'up', availability: 1, mtbfHours: null, mttrHours: null },
  ]);
});
