import { gzipSync } from 'node:zlib';
import { parsePlant, readPlant } from '@shiftloop/plant';
import { shop, welder } from '@test/plants';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { extendPlant, importTable, type MappingFlags, mappingOf, toCsv, toXlsx } from '..';
import writeExcelFile from 'write-excel-file/node';

const FILE = shop({
  timeZone: 'Europe/Berlin',
  workers: [
    welder('007', { name: 'Zoë Müller' }),
    welder('w2', { shifts: ['late'] }),
    welder('Иванов'),
  ],
});
const plant = parsePlant(FILE);
const NOW = Date.parse('2027-01-01T00:00Z');

const read = (file: string | Buffer, as: string, flags: MappingFlags = {}) =>
  importTable(Buffer.from(file), mappingOf({ as, ...flags }), { plant, now: NOW });

async function events(...args: Parameters<typeof read>) {
  const { events: found, problems } = await read(...args);
  expect(problems).toEqual([]);
  return found.map(({ event }) => ({
    ...event,
    time: new Date(event.time).toISOString(),
  })) as any[];
}
const spans = async (...args: Parameters<typeof read>) =>
  (await events(...args)).map(
    ({ data }) => `${data.worker} ${data.from.slice(5, 16)} ${data.to?.slice(5, 16)}`,
  );
const times = async (...args: Parameters<typeof read>) =>
  (await events(...args)).map(({ type, time }) => `${type} ${time.slice(5, 19)}`);

describe('the same table, as people save it', () => {
  const CLEAN =
    'Order,Product,Quantity,Due\nMüller,frame,1250.5,2026-01-13\nb,frame,3,2026-02-03\n';
  const table = (separator: string, quantity: string, dates: string[]) =>
    [
      ['Order', 'Product', 'Quantity', 'Due'],
      ['Müller', 'frame', quantity, dates[0]],
      ['b', 'frame', '3', dates[1]],
    ]
      .map((row) => row.join(separator))
      .join('\r\n');
  const ISO = ['2026-01-13', '2026-02-03'];

  it.each<[string, string | Buffer]>([
    ['a byte-order mark', `\uFEFF${CLEAN}`],
    ['UTF-16', Buffer.from(`\uFEFF${table('\t', '1250.5', ISO)}`, 'utf16le')],
    ['windows-1252', iconv.encode(CLEAN, 'windows-1252')],
    ['gzip', gzipSync(CLEAN)],
    [
      'semicolons, a decimal comma and dotted dates',
      table(';', '1.250,5', ['13.01.2026', '3.2.26']),
    ],
    ['a sep= line', `sep=|\n${table('|', '1 250,5', ['13/01/2026', '03/02/2026'])}`],
    ['American ways', table(',', '"1,250.5"', ['1/13/2026', '2/3/2026'])],
    ['names of months', table(';', "1'250.5", ['Tue, 13 Jan 2026', 'February 3rd, 2026'])],
    ["Excel's serial dates", table(',', '1250.5', ['46035', '46056'])],
    [
      'titles, empty rows, capitals, spaces and a total',
      'Open orders\nPrinted:,today\n\n ORDER , product,QUANTITY ,due\n,,,\nMüller, FRAME ,1250.5,20260113\nb,frame,3,2026/02/03\nTotal,,1253.5,',
    ],
    [
      'JSON',
      JSON.stringify({
        data: [
          { order: 'Müller', product: 'frame', quantity: 1250.5, due: ISO[0] },
          { order: 'b', product: 'frame', quantity: '3', due: ISO[1] },
        ],
      }),
    ],
    [
      'NDJSON',
      `{"order":"Müller","sku":"frame","qty":1250.5,"dueDate":"${ISO[0]}"}\n{"order":"b","sku":"frame","qty":3,"dueDate":"${ISO[1]}"}`,
    ],
  ])('gives the same events with %s', async (_, file) => {
    expect(await events(file, 'orders')).toEqual(await events(CLEAN, 'orders'));
  });

  it('gives the same events from a workbook', async () => {
    const date = (text: string) => ({ value: new Date(text), type: Date, format: 'dd.mm.yyyy' });
    const rows = [
      ['Order', 'Product', 'Quantity', 'Due'],
      ['Müller', 'frame', 1250.5, date(ISO[0]!)],
      ['b', 'frame', 3, date(ISO[1]!)],
    ];
    const clean = await events(CLEAN, 'orders');
    expect(await events(await writeExcelFile(rows as any).toBuffer(), 'orders')).toEqual(clean);
    expect(clean[0].data).toEqual({
      order: 'Müller',
      material: 'frame',
      quantity: 1250.5,
      due: '2026-01-13T23:00:00.000Z',
    });
  });

  it("finds the code page by the plant's own names, and says so", async () => {
    const { events: found, notes } = await read(
      iconv.encode('worker,date\nИванов,2026-01-06', 'windows-1251'),
      'absences',
    );
    expect([found[0]!.event.data, notes]).toEqual([
      expect.objectContaining({ worker: 'Иванов' }),
      [expect.stringContaining('windows-1251')],
    ]);
  });

  it('knows a worker without leading zeros, or by name', async () => {
    expect(
      (await events('worker,date\n7,2026-01-06\nzoë müller,2026-01-07', 'absences')).map(
        ({ data }) => data.worker,
      ),
    ).toEqual(['007', '007']);
  });
});

describe('what a file leaves open', () => {
  it.each([
    [
      'worker,date\nw2,01/02/2026',
      'absences',
      '"01/02/2026" can be read two ways: give --date-order',
    ],
    ['worker,from,to\nw2,13/01/2026,01/14/2026', 'absences', 'different orders'],
    [
      'product;quantity;due\nframe;1.250;2026-01-06',
      'orders',
      '"1.250" can be read two ways: give --decimal',
    ],
    ['worker,2026-01-05,2026-01-06\nw2,1,0', 'absences', '--absent'],
    ['date,frame\n2026-01-05,1\n2026-01-08,1', 'forecasts', '--period'],
    ['start,end\n2026-01-05,2026-01-06', 'breakdowns', '--set machine=VALUE'],
    ['worker,date,Date\nw2,2026-01-05,2026-01-06', 'absences', 'twice'],
  ])('is refused, with the flag that settles it: %j', async (file, as, message) => {
    await expect(read(file, as)).rejects.toThrow(message);
  });

  it('is settled by that flag', async () => {
    expect(await spans('worker,date\nw2,01/02/2026', 'absences', { dateOrder: 'mdy' })).toEqual([
      'w2 01-01T23:00 01-02T23:00',
    ]);
    expect(
      (
        await events('product;quantity;due\nframe;1.250;2026-01-06', 'orders', { decimal: 'comma' })
      )[0].data.quantity,
    ).toBe(1250);
  });

  it('has every bad cell reported with its row and column', async () => {
    const { problems, events: good } = await read(
      'product,quantity,due\nframe,many,2026-02-30\nframe,1,2026-01-06\n\n,-1,2026-01-06\nframe,1,5,2026-01-06',
      'orders',
    );
    expect(problems).toEqual([
      'row 2, column "quantity": "many" is not a number',
      'row 2, column "due": "2026-02-30" is not a date',
      'row 5, column "product": it is empty',
      'row 5, column "quantity": "-1" must be from 0 to 1e12',
      'row 6: it has 4 cells, but the header has 3',
    ]);
    expect(good).toHaveLength(1);
  });

  it('never crashes', async () => {
    const cell = fc.oneof(
      fc.string(),
      fc.constantFrom(
        '2026-01-05',
        '31.12.9999',
        '24:00',
        '1,5',
        '0',
        '1e400',
        'w2',
        '99999999999999h',
        '0001-01-01',
      ),
    );
    const header = fc.subarray(
      [
        'worker',
        'machine',
        'product',
        'operation',
        'skill',
        'level',
        'quantity',
        'from',
        'to',
        'end time',
        'date',
        'hours',
        'expires',
        '2026-01-05',
      ],
      { minLength: 3 },
    );
    const kind = fc.constantFrom(
      'absences',
      'breakdowns',
      'downtime',
      'orders',
      'forecasts',
      'production',
      'skills',
    );
    await fc.assert(
      fc.asyncProperty(
        header,
        fc.array(fc.array(cell, { minLength: 14, maxLength: 14 }), { maxLength: 3 }),
        kind,
        async (columns, rows, as) => {
          const outcome = await read(
            toCsv([columns, ...rows.map((row) => row.slice(0, columns.length))]),
            as,
          ).catch((error) => error);
          expect(outcome.problems ?? outcome).toBeInstanceOf(Array);
        },
      ),
      { numRuns: 1500 },
    );
  });
});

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

describe('writing tables', () => {
  it("never turns a user's text into a formula", async () => {
    const rows = [
      ['worker', 'welding'],
      ['=1+1', 0.9],
      ['a;=2', 0.9],
    ];
    expect(toCsv([...rows, [' @x', -1]])).toBe(`worker,welding\n'=1+1,0.9\n"a;=2",0.9\n' @x,-1\n`);
    expect((await events(await toXlsx(rows), 'skills')).map(({ data }) => data.worker)).toEqual([
      '=1+1',
      'a;=2',
    ]);
  });
});
