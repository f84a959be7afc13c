import { anyEvents, anyPlant, anyTime } from '@test/arbitraries';
import { event, iso, ms, order, shop, Twin, welder, WELDING } from '@test/plants';
import fc from 'fast-check';
import { canonicalJson, deserializeState, Fold, initialState, serializeState } from '..';

const failed = (clock: string, more = {}) =>
  event(iso(clock), 'machine.failed', { machine: 'm1' }, more);
const repaired = (clock: string) => event(iso(clock), 'machine.repaired', { machine: 'm1' });
const retract = (id: string, more = {}) =>
  event(iso('12:00'), 'event.retracted', { source: 'plain', id }, more);
const END = iso('06:00', 8);

describe('breakdowns', () => {
  it('count from the first failure to the repair, in whatever order they arrive', () => {
    const twin = new Twin(shop(), repaired('09:30'));
    expect(twin.anomalies(END)).toEqual([
      'contradiction: machine "m1" has no failure before this repair',
    ]);
    twin.send(failed('08:00'), failed('07:00'));
    expect(twin.anomalies(END)).toEqual([]);
    expect(twin.view(iso('08:00')).machines[0]).toMatchObject({
      status: 'failed',
      downtimeHours: 1,
    });
    expect(twin.view(END).machines[0]).toMatchObject({
      status: 'up',
      downtimeHours: 2.5,
      failures: 1,
    });
  });

  it('that overlap keep the machine down until the last is repaired', () => {
    const named = (sent: any, breakdown: string) => ({
      ...sent,
      data: { ...sent.data, breakdown },
    });
    const twin = new Twin(
      shop(),
      named(failed('07:00'), 'a'),
      named(failed('08:00'), 'b'),
      named(repaired('09:00'), 'b'),
      named(repaired('10:00'), 'a'),
    );
    expect(twin.view(END).machines[0]).toMatchObject({
      status: 'up',
      downtimeHours: 3,
      failures: 2,
    });
  });

  it('are not ended by a stray earlier repair', () => {
    expect(new Twin(shop(), repaired('07:00'), failed('08:00')).view(END).machines[0]!.status).toBe(
      'failed',
    );
  });
});

describe('a retraction', () => {
  it('removes its target from all times, even if it arrives first, until it is retracted itself', () => {
    const twin = new Twin(shop(), retract('f', { id: 'r' }), failed('07:00', { id: 'f' }));
    expect(twin.view(iso('08:00')).machines[0]!.status).toBe('up');
    twin.send(retract('r'));
    expect(twin.view(iso('08:00')).machines[0]!.status).toBe('failed');
  });

  it('may form a circle without harm', () => {
    const twin = new Twin(
      shop(),
      retract('a', { id: 'b' }),
      retract('b', { id: 'a' }),
      retract('c', { id: 'c' }),
      failed('07:00'),
    );
    expect(twin.view(END).machines[0]!.status).toBe('failed');
  });
});

describe('a redefinition', () => {
  const decaying = { skills: [{ ...WELDING, decayPerShift: 0.1 }] };
  const history = () =>
    new Twin(
      shop({ ...decaying, workers: [welder('w1'), welder('w2')] }),
      event(iso('07:00'), 'production.reported', { operation: 'weld', quantity: 5 }),
      failed('08:00'),
      event(iso('09:00'), 'worker.left', { worker: 'w2' }),
    );

  it('keeps stock, levels, breakdowns and departures', () => {
    const twin = history().redefine(
      iso('15:00'),
      shop({ ...decaying, workers: [welder('w1'), welder('w2'), welder('w3')] }),
    );
    const view = twin.view(iso('15:00'));
    expect(view.workers.map(({ id, skills }) => [id, skills[0]!.level])).toEqual([
      ['w1', 0.81],
      ['w3', 0.9],
    ]);
    expect(view.materials[0]).toMatchObject({ stock: 5, produced: 5 });
    expect(view.machines[0]!.downtimeHours).toBe(7);
  });

  it('takes a changed number as a fact of that moment, and leaves the past as it was', () => {
    const twin = history().redefine(
      iso('15:00'),
      shop({
        workers: [{ id: 'w1', skills: { welding: 0.2 } }],
        materials: [{ id: 'frame', stock: 50 }],
      }),
    );
    expect([twin.skill(iso('14:59')).level, twin.material(iso('14:59')).stock]).toEqual([0.81, 5]);
    expect([twin.skill(iso('15:00')).level, twin.material(iso('15:00')).stock]).toEqual([0.2, 50]);
  });
});

describe('the fold', () => {
  it('forgets finished orders, so that its size does not grow with the log', () => {
    const twin = new Twin(
      shop({ materials: [{ id: 'frame', stock: 1 }] }),
      order(1),
      order(1, iso('14:00'), { order: 'open' }),
    );
    expect([...twin.state('2026-06-01T00:00:00Z').orders.keys()]).toEqual(['open']);
  });

  it('gives the same state for any order of arrival', () => {
    const arrivals = anyEvents(40).chain((events) =>
      fc.tuple(fc.constant(events), fc.shuffledSubarray(events, { minLength: events.length })),
    );
    fc.assert(
      fc.property(anyPlant, arrivals, (plant, [events, shuffled]) => {
        const [first, second] = [new Twin(plant, ...events), new Twin(plant, ...shuffled)];
        expect(second.view(END)).toEqual(first.view(END));
        expect(second.anomalies(END).sort()).toEqual(first.anomalies(END).sort());
      }),
    );
  });

  it('gives the same state when it is stored and resumed at any time', () => {
    fc.assert(
      fc.property(anyPlant, anyEvents(40), anyTime(40), (plant, events, pause) => {
        const twin = new Twin(plant, ...events.filter(({ type }) => type !== 'event.retracted'));
        const log = twin.log.toSorted((a, b) => a.time - b.time);
        const before = new Fold(initialState(twin.definition));
        for (const early of log.filter(({ time }) => time <= pause)) before.add(early);
        const after = new Fold(deserializeState(serializeState(before.advanceTo(pause))));
        for (const late of log.filter(({ time }) => time > pause)) after.add(late);
        expect(canonicalJson(after.advanceTo(ms('06:00', 8)))).toBe(canonicalJson(twin.state(END)));
      }),
    );
  });
});
