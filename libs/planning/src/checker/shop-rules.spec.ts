import { event, iso, ms, shop, THREE_SHIFTS, Twin, WELD, welder } from '@test/plants';
import { checkPlan } from './check-plan';

const act = (type: string, from: string, to: string, more = {}) => ({
  id: 'a',
  type,
  worker: 'w1',
  operation: 'weld',
  machine: 'm1',
  from: iso(from),
  to: iso(to),
  hours: (ms(to) - ms(from)) / 3_600_000,
  ...more,
});
const weld = (from: string, to: string, quantity: number, more = {}) =>
  act('produce', from, to, { quantity, ...more });
const cut = (from: string, to: string, quantity: number, more = {}) =>
  weld(from, to, quantity, { operation: 'cut', worker: 'w2', machine: 'm2', ...more });
const send = (from: string, quantity: number, back = iso(from, 7)) => ({
  id: 'a',
  type: 'send',
  operation: 'plate',
  quantity,
  from: iso(from),
  to: back,
  arrives: back,
});
const plant = (welding: object = {}, cutting: object = {}, more: object = {}) =>
  shop({
    pieces: 'whole',
    workers: [welder('w1'), welder('w2')],
    materials: [{ id: 'frame' }, { id: 'tube' }, { id: 'plated' }],
    operations: [
      { ...WELD, machines: ['m1', 'm2'], ...welding },
      { id: 'cut', rate: 2, machines: ['m1', 'm2'], outputs: { tube: 1 }, ...cutting },
      { id: 'plate', inputs: { tube: 1 }, outputs: { plated: 1 }, outside: { days: 2 } },
    ],
    ...more,
  });
const FED = { inputs: { tube: 1 } };
const morning = cut('06:00', '10:00', 8);
const withBreak = {
  calendar: { shifts: [{ ...THREE_SHIFTS[0], breaks: [{ from: '10:00', to: '10:30' }] }] },
};
const withTable = {
  machines: [
    { id: 'm1', setUpFor: 'cut', changeovers: [{ from: 'cut', to: 'weld', hours: 2 }] },
    { id: 'm2' },
  ],
};

// Each rule with a plan that keeps it, and one that breaks it.
it.each<[string, object, object[], object[]]>([
  ['do not make', plant(), [weld('06:00', '06:45', 1)], [weld('06:00', '06:45', 1.5)]],
  [
    'do not make',
    plant({ rates: { m1: 1 } }),
    [weld('06:00', '08:00', 2)],
    [weld('06:00', '08:00', 4)],
  ],
  [
    '"tube" runs out',
    plant(FED),
    [morning, weld('06:30', '10:30', 8)],
    [morning, weld('06:15', '10:15', 8)],
  ],
  [
    '"tube" runs out',
    plant(FED, { transferQuantity: 4 }),
    [morning, weld('08:00', '12:00', 8)],
    [morning, weld('07:45', '11:45', 8)],
  ],
  [
    '"tube" runs out',
    plant(FED, { waitHours: 3 }),
    [morning, weld('09:30', '13:30', 8)],
    [morning, weld('09:15', '13:15', 8)],
  ],
  ['"tube" runs out', plant(), [morning, send('10:00', 8)], [morning, send('09:45', 8)]],
  [
    'it takes 2 days',
    plant(),
    [morning, send('10:00', 8)],
    [morning, send('10:00', 8, iso('10:00', 6))],
  ],
  [
    'is not set up for it',
    plant({ setupHours: 1 }),
    [act('setup', '06:00', '07:00'), weld('07:00', '08:00', 2)],
    [act('setup', '06:00', '06:45'), weld('07:00', '08:00', 2)],
  ],
  [
    'is not set up for it',
    plant({ setupHours: 1 }, {}, withTable),
    [act('setup', '06:00', '08:00'), weld('08:00', '09:00', 2)],
    [act('setup', '06:00', '07:00'), weld('08:00', '09:00', 2)],
  ],
  [
    'short of the minQuantity',
    plant({ minQuantity: 4 }),
    [weld('06:00', '08:00', 4), cut('08:00', '09:00', 2, { machine: 'm1' })],
    [weld('06:00', '07:00', 2), cut('08:00', '09:00', 2, { machine: 'm1' })],
  ],
  [
    'holds an unfinished piece',
    plant({}, {}, { materials: [{ id: 'frame' }, { id: 'tube', whole: false }, { id: 'plated' }] }),
    [weld('06:00', '06:15', 0), cut('07:00', '08:00', 2)],
    [weld('06:00', '06:15', 0), cut('07:00', '08:00', 2, { machine: 'm1' })],
  ],
  [
    'does not go on with the piece',
    plant(),
    [weld('06:00', '06:15', 0), weld('07:00', '07:15', 1, { resumes: 0.5 })],
    [weld('06:00', '06:15', 0), weld('07:00', '07:15', 1, { resumes: 0.5, machine: 'm2' })],
  ],
  [
    'needs a team of 2',
    plant({ operators: 2 }),
    [weld('06:00', '08:00', 4), act('assist', '06:00', '08:00', { worker: 'w2' })],
    [weld('06:00', '08:00', 4)],
  ],
  ['no such run needs it', plant({ operators: 2 }), [], [act('assist', '06:00', '08:00')]],
  [
    '"w1" is booked twice',
    plant({ operators: 0.5 }),
    ['m1', 'm2'].map((machine) => weld('06:00', '08:00', 4, { machine, share: 0.5 })),
    [weld('06:00', '08:00', 4, { share: 0.5 }), cut('07:00', '08:00', 2, { worker: 'w1' })],
  ],
  [
    'it takes 0.5 of a person',
    plant({ operators: 0.5 }),
    [weld('06:00', '08:00', 4, { share: 0.5 })],
    [weld('06:00', '08:00', 4, { share: 0.25 })],
  ],
  [
    'it names no worker',
    plant({ operators: 0 }),
    [weld('06:00', '08:00', 4, { worker: undefined })],
    [cut('06:00', '08:00', 4, { worker: undefined })],
  ],
  [
    'has a break',
    plant({}, {}, withBreak),
    [weld('10:30', '11:00', 1)],
    [weld('10:15', '10:45', 1)],
  ],
  [
    'hoursPerDay',
    plant({}, {}, { workingTime: { hoursPerDay: 5 } }),
    [weld('06:00', '11:00', 10)],
    [weld('06:00', '11:30', 11)],
  ],
  [
    'hoursPerWeek',
    plant({}, {}, { workingTime: { hoursPerWeek: 5 } }),
    [weld('06:00', '11:00', 10)],
    [weld('06:00', '11:30', 11)],
  ],
])('the checker finds: %s', (fault, file, sound, faulty) => {
  const faults = (actions: any[]) =>
    checkPlan(new Twin(file).state(iso('06:00')), actions, ms('06:00'));
  expect(faults(sound)).toEqual([]);
  expect(faults(faulty)).toEqual([expect.stringContaining(fault)]);
});

it('the checker knows what a machine was last reported to be set up for', () => {
  const faults = (operation: string) => {
    const twin = new Twin(
      plant({ setupHours: 1 }),
      event(iso('05:00'), 'machine.set-up', { machine: 'm1', operation }),
    );
    return checkPlan(twin.state(iso('06:00')), [weld('06:00', '07:00', 2)] as any, ms('06:00'));
  };
  expect([faults('weld'), faults('cut')]).toEqual([[], ['a: "m1" is not set up for it']]);
});
