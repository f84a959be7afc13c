import { absence, event, iso, ms, shop, Twin, WELD, welder, WELDING } from '@test/plants';
import { checkPlan } from '..';

const PLANT = shop({
  skills: [{ ...WELDING, trainingHoursPerShift: 3 }],
  workers: [
    welder('w1'),
    welder('w2', { hoursPerShift: 5 }),
    welder('late', { shifts: ['late'] }),
    { id: 'novice', skills: { welding: 0.59 } },
  ],
  materials: [{ id: 'frame' }, { id: 'tube', stock: 24 }],
  operations: [
    { ...WELD, machines: ['m1', 'm2'], inputs: { tube: 1 } },
    { id: 'cut', rate: 2, outputs: { tube: 1 } },
  ],
  control: { capacityHours: 15 },
});

function weld(from: string, to: string, more = {}) {
  const hours = (ms(to) - ms(from)) / 3_600_000;
  return {
    id: 'a',
    type: 'produce',
    worker: 'w1',
    operation: 'weld',
    machine: 'm1',
    from: iso(from),
    to: iso(to),
    hours,
    quantity: hours * 2,
    ...more,
  };
}
const faults = (actions: any[], ...events: object[]) =>
  checkPlan(new Twin(PLANT, ...events).state(iso('06:00')), actions, ms('06:00'));
const before = (type: string, data: object) => event(iso('05:00'), type, data);
const morning = weld('06:00', '10:00');
const cut = (from: string, to: string) =>
  weld(from, to, { worker: 'novice', operation: 'cut', machine: undefined });
const secondWelder = weld('06:00', '11:00', { worker: 'w2', machine: 'm2' });

describe('the checker', () => {
  it('passes a sound plan', () => {
    expect(faults([weld('06:00', '14:00'), secondWelder, cut('06:00', '07:00')])).toEqual([]);
  });

  it.each([
    ['is absent', [morning], absence('w1', iso('09:59'), undefined, iso('05:00'))],
    ['does not work here', [morning], before('worker.left', { worker: 'w1' })],
    ['is off shift', [{ ...morning, worker: 'late' }]],
    ['is not certified', [{ ...morning, worker: 'novice' }]],
    [
      'is not certified',
      [morning],
      before('certification.revoked', { worker: 'w1', skill: 'welding' }),
    ],
    [
      'is not certified',
      [morning],
      before('certification.granted', { worker: 'w1', skill: 'welding', expires: iso('09:00') }),
    ],
    [
      '"m1" is down',
      [morning],
      before('machine.failed', { machine: 'm1', expectedBack: iso('07:00') }),
    ],
    [
      '"m1" is down',
      [morning],
      before('downtime.planned', {
        downtime: 'd',
        machine: 'm1',
        from: iso('09:00'),
        to: iso('11:00'),
      }),
    ],
    ['names no machine', [{ ...morning, machine: undefined }]],
    ['cannot run on', [{ ...cut('06:00', '07:00'), machine: 'm1' }]],
    ['outside what remains', [weld('13:00', '15:00')]],
    ['not rounded', [weld('06:00', '06:10')]],
    ['do not match its times', [{ ...morning, hours: 3, quantity: 6 }]],
    ['do not make', [{ ...morning, quantity: 9 }]],
    ['"w1" is booked twice', [morning, weld('09:00', '11:00', { machine: 'm2' })]],
    ['"m1" is booked twice', [morning, weld('09:00', '11:00', { worker: 'w2' })]],
    ['hoursPerShift', [weld('06:00', '12:00', { worker: 'w2' })]],
    ['trainingHoursPerShift', [{ ...morning, type: 'train', skill: 'welding' }]],
    ['capacityHours', [weld('06:00', '14:00'), cut('06:00', '14:00')]],
    ['"tube" runs out', [weld('06:00', '14:00'), secondWelder]],
    [
      '"tube" runs out',
      [morning, cut('10:00', '14:00')],
      before('stock.counted', { material: 'tube', quantity: 0 }),
    ],
  ])('finds: %s', (fault, actions, ...events) => {
    expect(
      faults(actions, ...(events as object[]).filter((sent) => typeof sent === 'object')),
    ).toEqual([expect.stringContaining(fault)]);
  });
});
