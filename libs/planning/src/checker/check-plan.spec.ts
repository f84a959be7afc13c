import {
  absence,
  event,
  iso,
  ms,
  REACT,
  reactor,
  shop,
  Twin,
  WELD,
  welder,
  WELDING,
} from '@test/plants';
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

describe('the checker, on batches', () => {
  const plant = reactor({
    calendar: { shifts: [{ id: 'day', from: '06:00', to: '09:00' }], stepMinutes: 60 },
    materials: [{ id: 'feed', stock: 12, price: 1, maxPurchase: 5 }, { id: 'resin' }],
    operations: [{ ...REACT, skill: 'welding', holdable: true }],
  });
  const hour = { id: 'a', machine: 'r1', operation: 'react', from: iso('06:00'), to: iso('07:00') };
  const start = { ...hour, type: 'start-batch', size: 10, to: iso('08:00') };
  const operate = { ...hour, type: 'operate', worker: 'w1', hours: 1 };
  const buy = { id: 'a', type: 'buy', material: 'feed', quantity: 5, from: hour.from, to: hour.to };
  const check = (actions: any[], events: object[] = []) =>
    checkPlan(new Twin(plant, ...events).state(iso('06:00')), actions, ms('06:00'));

  it('passes a batch with its operator and its bought inputs', () => {
    expect(check([{ ...start, size: 17 }, operate, buy])).toEqual([]);
  });

  it.each([
    ['needs 1 operator', [start], []],
    ['no such batch runs', [operate], []],
    ['is not from 5 to 20', [{ ...start, size: 4 }, operate], []],
    ['it takes 2 hours', [{ ...start, to: hour.to }, operate], []],
    ['closes before it ends', [{ ...start, to: iso('07:00', 6) }, operate], []],
    ['"feed" runs out', [{ ...start, size: 13 }, operate], []],
    ['may buy at most 5', [{ ...buy, quantity: 6 }], []],
    ['may sell at most 0', [{ ...buy, type: 'sell' }], []],
    ['no such batch has just finished', [{ ...hour, type: 'hold', size: 1 }], []],
    [
      '"r1" is down',
      [start, operate],
      [
        before('downtime.planned', {
          downtime: 'd',
          machine: 'r1',
          from: iso('07:30'),
          to: iso('09:00'),
        }),
      ],
    ],
    [
      '"r1" is booked twice',
      [start, operate],
      [before('batch.started', { machine: 'r1', operation: 'react', size: 1 })],
    ],
  ])('finds: %s', (fault, actions, events) => {
    expect(check(actions, events)).toEqual([expect.stringContaining(fault)]);
  });
});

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
