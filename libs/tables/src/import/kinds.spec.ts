import { readPlant } from '@shiftloop/plant';
import { events, FILE, NOW, plant, read, spans, times } from '@test/tables';
import { extendPlant, importTable, mappingOf } from '..';

describe('absences', () => {
  it('include the day of an end date unless told otherwise, and may have no end', async () => {
    const file =
      'employee id,start date,end date\nw2,2026-03-28,2026-03-29\n007,2026-07-01 08:00,\n007,2026-08-01,31.12.9999';
    expect(await spans(file, 'absences')).toEqual([
      'w2 03-27T23:00 03-29T22:00',
      '007 07-01T06:00 undefined',
      '007 07-31T22:00 undefined',
    ]);
    expect((await spans(file, 'absences', { endExclusive: true }))[0]).toBe(
      'w2 03-27T23:00 03-28T23:00',
    );
  });

  it("of some hours begin with the worker's shift", async () => {
    expect(
      await spans('worker,date,hours\nw2,2026-01-06,"2,5"\nw2,2026-01-07,0', 'absences'),
    ).toEqual(['w2 01-06T13:00 01-06T15:30']);
  });

  it('come from a grid of marks', async () => {
    expect(
      await spans(',2026-01-05,2026-01-06,2026-01-07\nw2,P,S,\n007,off,P,V', 'absences'),
    ).toEqual(['w2 01-05T23:00 01-06T23:00', '007 01-06T23:00 01-07T23:00']);
  });

  it('leave out what is cancelled or rejected, and keep no reason', async () => {
    const file =
      'worker,date,status,reason\nw2,2026-01-06,Approved,flu\nw2,2026-01-07,Cancelled,flu\nw2,2026-01-08,REJECTED,flu';
    expect(await spans(file, 'absences')).toEqual(['w2 01-05T23:00 01-06T23:00']);
    expect(
      JSON.stringify(
        (await read(file, 'absences')).events.map(({ raw }) => Buffer.from(raw.payload).toString()),
      ),
    ).not.toContain('flu');
  });
});

describe('other kinds', () => {
  it.each([
    'machine,start,end\nm1,2026-01-05 23:30,2026-01-06 01:00',
    'machine,start,duration (min)\nm1,2026-01-05T22:30Z,90',
    'machine,start,duration\nm1,Jan 5 2026 11:30 PM,1:30',
    'machine,date,start time,end time\nm1,2026-01-05,23:30,01:00',
    'machine,start date,start time,end date,end time\nm1,2026-01-05,23:30,2026-01-06,1:00',
  ])('downtime: %j', async (file) => {
    expect(await times(file, 'breakdowns')).toEqual([
      'machine.failed 01-05T22:30:00',
      'machine.repaired 01-06T00:00:00',
    ]);
  });

  it('forecasts, with a column for each product or for each date', async () => {
    const wide = await events('month,frame,total\n2026-01-01,5,5\n2026-02-01,0,0', 'forecasts');
    expect(wide.map(({ data }) => data)).toMatchObject([
      { quantity: 5, to: '2026-01-31T23:00:00.000Z' },
      { quantity: 0, to: '2026-02-28T23:00:00.000Z' },
    ]);
    expect(await events('product,2026-01-01,2026-02-01\nframe,5,0', 'forecasts')).toEqual(wide);
    expect(
      await events('month,frame,comment\n2026-01-01,5,firm\n2026-02-01,0,', 'forecasts'),
    ).toEqual(wide);
  });

  it('says so if a stop has no end', async () => {
    expect(
      (await read('machine,start,minutes\nm1,2026-01-06 10:00,', 'breakdowns')).notes,
    ).toContainEqual(expect.stringContaining('stays down'));
  });

  it('reads the steps of a skill matrix in any spelling of a number', async () => {
    expect(await events('worker,welding\nw2,3.00E+00', 'skills')).toEqual(
      await events('worker,welding\nw2,3', 'skills'),
    );
  });

  it('keeps identical rows, and the lines of one order, apart', async () => {
    const lines = await events(
      'order,product,quantity,due\no,frame,1,2026-01-06\no,frame,1,2026-01-06',
      'orders',
    );
    expect(lines.map(({ data }) => data.order)).toEqual(['o', 'o #2']);
    const row = '\nframe,4,2026-01-06 10:00';
    const [once, twice] = [
      await events(`product,good,time${row}`, 'production'),
      await events(`product,good,time${row}${row}`, 'production'),
    ];
    expect(twice).toMatchObject([
      once[0],
      { id: expect.not.stringMatching(once[0].id), data: { operation: 'weld', quantity: 4 } },
    ]);
  });

  it('certifications last through their last day', async () => {
    expect(
      await events(
        'worker,skill,issued,valid until\nw2,Welding,2026-01-06,2026-06-30',
        'certifications',
      ),
    ).toMatchObject([
      {
        type: 'certification.granted',
        time: '2026-01-05T23:00:00.000Z',
        data: { skill: 'welding', expires: '2026-06-30T22:00:00.000Z' },
      },
    ]);
  });

  it.each([
    [['', 'x', '✓'], {}, [0.85, 0.85]],
    [['1', '2', '4'], {}, [0.3, 0.7, 1]],
    [['I', 'l', 'O'], {}, [0.3, 0.7, 1]],
    [['Trainee', 'competent', 'Expert'], {}, [0.3, 0.7, 1]],
    [['30%', '0.7', '1'], {}, [0.3, 0.7, 1]],
    [['1', '2', '5'], { scale: '1=0.1,2=0.2,5=0.9' }, [0.1, 0.2, 0.9]],
  ])('a skill matrix with %j', async (marks, flags, levels) => {
    const file = `name,team,welding\n${marks.map((mark, index) => `x${index},A,${mark}`).join('\n')}`;
    const found = await events(file, 'skills', flags);
    expect(found.map(({ type, data }) => [type, data.level])).toEqual(
      levels.map((level) => [level < 0.6 ? 'skill.assessed' : 'certification.granted', level]),
    );
  });

  it('several kinds come from one file, by a saved mapping', async () => {
    const file =
      'kind,part,step,station,t0,t1,n\nrun,fr,ame,m1,2026-01-05 08:00,2026-01-05 09:00,3\nstop,,,m1,2026-01-05 09:00,2026-01-05 10:00,';
    const map = { from: 't0', to: 't1', machine: 'station' };
    const saved = {
      imports: [
        {
          as: 'production',
          where: ['kind=run'],
          map: { ...map, material: '{part}{step}', quantity: 'n' },
          set: { worker: 'w2' },
        },
        { as: 'breakdowns', where: ['kind!=run'], map },
      ],
    };
    const { events: found } = await importTable(Buffer.from(file), mappingOf({}, saved), {
      plant,
      now: NOW,
    });
    expect(found.map(({ event }) => event)).toMatchObject([
      { data: { operation: 'weld', worker: 'w2', quantity: 3, hours: 1 } },
      { type: 'machine.failed' },
      { type: 'machine.repaired' },
    ]);
  });
});

describe('extending a plant file', () => {
  it('adds what is new and keeps comments', async () => {
    const imported = await read(
      'operation,worker,machine,quantity,hours,time\ncut,0042,saw,12,4,2026-01-05 10:00',
      'production',
    );
    const text = extendPlant(`# ours\n${JSON.stringify(FILE)}`, imported, {
      isDraft: false,
      asJson: false,
    });
    expect(text).toContain('# ours');
    const { workers, operations } = readPlant(Buffer.from(text));
    expect([workers.at(-1)!.id, operations.at(-1)]).toMatchObject([
      '0042',
      { id: 'cut', rate: 3, machines: ['saw'] },
    ]);
  });
});
