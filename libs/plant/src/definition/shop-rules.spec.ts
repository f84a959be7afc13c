import { shop, THREE_SHIFTS, WELD } from '@test/plants';
import { parsePlant } from './read-plant';

const [EARLY, , NIGHT] = THREE_SHIFTS;
const breaks = (shift: object, ...times: string[][]) => ({
  calendar: { shifts: [{ ...shift, breaks: times.map(([from, to]) => ({ from, to })) }] },
});
const welding = (more: object) => ({ operations: [{ ...WELD, machines: ['m1'], ...more }] });
const machine = (more: object) => ({ ...welding({}), machines: [{ id: 'm1', ...more }] });

it.each([
  [
    breaks(EARLY!, ['13:45', '14:15']),
    'the break from 13:45 to 14:15 lies outside its shift "early"',
  ],
  [breaks(NIGHT!, ['12:00', '12:30']), 'lies outside its shift "night"'],
  [breaks(EARLY!, ['09:00', '10:00'], ['09:30', '10:30']), 'overlaps another break'],
  [breaks(EARLY!, ['06:00', '14:00']), 'leave no time to work'],
  [
    { calendar: { shifts: [EARLY, { ...EARLY, from: '08:00' }] } },
    'two shifts called "early" overlap',
  ],
  [
    machine({ changeovers: [{ from: 'weld', to: 'wled', hours: 1 }] }),
    'machine "m1" names the unknown family "wled"',
  ],
  [machine({ changeovers: [{ from: 'weld', to: 'weld', hours: 1 }] }), 'one family needs none'],
  [machine({ setUpFor: 'paint' }), 'names the unknown family "paint"'],
  [welding({ rates: { m2: 3 } }), 'has a rate for "m2", which is not one of its machines'],
  [welding({ operators: 1.5 }), 'a team is a whole number of people'],
  [welding({ machines: [], operators: 0.5 }), 'needs machines to run on'],
  [welding({ machines: [], setupHours: 1 }), 'has a set-up, but no machines'],
  [welding({ outside: { days: 2 } }), 'needs exactly one of rate, batches and outside'],
  [welding({ unattended: true }), 'has unattended, which needs batches'],
  [
    {
      suppliers: [{ id: 'mill' }],
      operations: [
        { id: 'plate', outputs: { frame: 1 }, outside: { supplier: 'plater', days: 1 } },
      ],
    },
    '"plater"',
  ],
  [{ ...welding({ transferQuantity: 2.5 }), pieces: 'whole' }, 'needs a whole transferQuantity'],
])('a contradictory plant is refused with its cause: %j', (overrides, message) => {
  expect(() => parsePlant(shop(overrides))).toThrow(message);
});

it('a break may lie after the midnight of its shift', () => {
  expect(
    parsePlant(shop(breaks(NIGHT!, ['02:00', '02:30']))).calendar.shifts[0]!.breaks,
  ).toHaveLength(1);
});
