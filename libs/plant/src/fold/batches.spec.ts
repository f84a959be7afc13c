import { event, iso, REACT, reactor, Twin } from '@test/plants';

const R1 = { machine: 'r1' };
const started = (clock: string, size = 10) =>
  event(iso(clock), 'batch.started', { ...R1, operation: 'react', size });
const resin = (twin: Twin, ...clocks: string[]) =>
  clocks.map((clock) => twin.material(iso(clock), 'resin').stock);
const issued = (twin: Twin, clock: string, to: string, ...actions: object[]) =>
  twin.record(iso(clock), 'plan.issued', {
    from: iso(clock),
    actions: actions.map((action, id) => ({
      id: `${clock} ${id}`,
      from: iso(clock),
      to: iso(to),
      ...action,
    })),
  });
const planned = (file: object, ...events: object[]) =>
  issued(new Twin(file), '06:00', '08:00', {
    type: 'start-batch',
    ...R1,
    operation: 'react',
    size: 10,
  }).send(...events);

describe('a batch', () => {
  it('takes its inputs at the start, and gives each output when it is due', () => {
    const operations = [
      { ...REACT, outputs: { resin: 0.9, feed: { share: 0.1, afterHours: 0.5 } } },
    ];
    const twin = planned(reactor({ operations }));
    expect(
      ['06:00', '06:59', '07:00'].map((clock) => twin.material(iso(clock), 'feed').stock),
    ).toEqual([90, 90, 91]);
    expect(resin(twin, '07:59', '08:00')).toEqual([0, 9]);
    expect(twin.view(iso('07:00')).machines[0]!.batch).toMatchObject({
      operation: 'react',
      size: 10,
      due: iso('08:00'),
    });
  });

  it('ends with the step in which its delay ends, and with less after a lost yield', () => {
    const twin = planned(
      reactor(),
      event(iso('07:00'), 'batch.delayed', { ...R1, hours: 0.25 }),
      event(iso('07:30'), 'batch.yield-lost', { ...R1, share: 0.2 }),
    );
    expect(resin(twin, '08:59', '09:00')).toEqual([0, 8]);
  });

  it('is lost in a breakdown', () => {
    const twin = planned(reactor(), event(iso('07:59'), 'machine.failed', R1));
    expect(resin(twin, '12:00')).toEqual([0]);
    expect(twin.view(iso('12:00')).machines[0]).toMatchObject({ batch: undefined, lost: 10 });
  });

  it('with reported actuals, starts and ends only by report', () => {
    const twin = planned(
      reactor({ actuals: 'reported' }),
      started('06:10', 12),
      event(iso('10:05'), 'batch.completed', { ...R1, size: 11 }),
    );
    expect(['06:05', '06:10'].map((clock) => twin.material(iso(clock), 'feed').stock)).toEqual([
      100, 88,
    ]);
    expect(resin(twin, '10:00', '10:05')).toEqual([0, 11]);
  });

  it('with assumed actuals, is replaced by the report of its start', () => {
    const twin = planned(reactor(), started('06:00', 12));
    expect([
      twin.material(iso('08:00'), 'feed').stock,
      ...resin(twin, '08:00'),
      twin.anomalies(iso('08:00')),
    ]).toEqual([88, 12, []]);
  });

  it('with assumed actuals, is corrected by a completion that comes after the next has begun', () => {
    const twin = issued(planned(reactor()), '08:00', '10:00', {
      type: 'start-batch',
      ...R1,
      operation: 'react',
      size: 20,
    });
    twin.send(event(iso('08:03'), 'batch.completed', { ...R1, size: 9 }));
    expect(resin(twin, '08:03', '10:00')).toEqual([9, 29]);
  });

  it('can be held in its machine without being produced twice', () => {
    const twin = issued(planned(reactor()), '08:00', '09:00', {
      type: 'hold',
      ...R1,
      operation: 'react',
      size: 4,
    });
    expect(resin(twin, '08:30', '09:00')).toEqual([6, 10]);
    expect(twin.material(iso('09:00'), 'resin').produced).toBe(10);
  });

  it('that is not there cannot be delayed', () => {
    expect(
      new Twin(reactor(), event(iso('07:00'), 'batch.delayed', { ...R1, hours: 1 })).anomalies(
        iso('08:00'),
      ),
    ).toEqual(['contradiction: no batch is running on "r1"']);
  });
});

describe('steps', () => {
  it('leave decay at once for each shift', () => {
    const twin = new Twin(reactor({ skills: [{ id: 'welding', decayPerShift: 0.1 }] }));
    expect(['13:59', '14:00'].map((clock) => twin.skill(iso(clock)).level)).toEqual([0.9, 0.81]);
  });
});
