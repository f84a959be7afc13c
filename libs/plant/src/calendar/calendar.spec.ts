import { iso, shop, Twin } from '@test/plants';
import { Settings } from 'luxon';
import { calendarOf, formatInstant, HOUR, parsePlant } from '..';

function periods(calendar: object, from: string, to: string, timeZone = 'Europe/Berlin') {
  const plant = parsePlant(shop({ timeZone, calendar }));
  return calendarOf(plant).startingIn({ from: Date.parse(from), to: Date.parse(to) });
}

describe('the calendar', () => {
  afterEach(() => (Settings.now = () => new Date().getTime()));

  it.each([
    ['2026-03-28', 7],
    ['2026-10-24', 9],
    ['2026-06-01', 8],
  ])('gives the Berlin night shift from %s %d hours', (day, hours) => {
    const found = periods(
      { shifts: [{ id: 'night', from: '22:00', to: '06:00' }] },
      `${day}T00:00Z`,
      `${day}T23:00Z`,
    );
    expect(found.map(({ from, to }) => (to - from) / HOUR)).toEqual([hours]);
  });

  it.each([
    ['2026-03-29', '2026-01-01', '2026-03-29T01:30:00.000Z'],
    ['2026-10-25', '2026-01-01', '2026-10-25T00:30:00.000Z'],
    ['2026-10-25', '2026-07-01', '2026-10-25T00:30:00.000Z'],
  ])('changes shift once at 02:30 on %s, when asked on %s', (day, today, change) => {
    Settings.now = () => Date.parse(today);
    Settings.resetCaches();
    const shifts = [
      { id: `a ${today}`, from: '02:30', to: '14:30' },
      { id: 'b', from: '14:30', to: '02:30' },
    ];
    const found = periods(
      { shifts },
      new Date(Date.parse(day) - 12 * HOUR).toISOString(),
      `${day}T10:00Z`,
    );
    expect(found).toHaveLength(2);
    expect([found[0]!.to, found[1]!.from].map(formatInstant)).toEqual([change, change]);
  });

  it('starts no shift on a closed date or on another weekday', () => {
    const calendar = {
      shifts: [{ id: 'day', from: '8:00', to: '24:00', days: ['mon', 'tue', 'fri'] }],
      closed: ['2026-01-06'],
    };
    const found = periods(calendar, iso('00:00', 4), iso('00:00', 12), 'Pacific/Auckland');
    expect(found.map(({ from }) => formatInstant(from))).toEqual([
      iso('19:00', 4),
      iso('19:00', 8),
      iso('19:00', 11),
    ]);
  });

  it('repeats a rotation after and before its first day, by the date on which a shift starts', () => {
    const twin = new Twin(
      shop({
        crews: [{ id: 'A', from: '2026-01-07', rotation: ['night', 'off', 'early'] }],
        workers: [{ id: 'w1', crew: 'A' }],
      }),
    );
    const onShift = (clock: string, day: number) => twin.view(iso(clock, day)).workers[0]!.onShift;
    expect([5, 6, 7, 8, 9].map((day) => onShift('07:00', day))).toEqual([
      false,
      true,
      false,
      false,
      true,
    ]);
    expect([7, 8, 9, 11].map((day) => onShift('03:00', day))).toEqual([false, true, false, true]);
  });
});
