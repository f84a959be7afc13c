import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readPlant, sumOf } from '@shiftloop/plant';
import { ROOT, run, runJson, scratchDirectory } from '@test/cli';
import { describeUnless } from '@test/optional-suite';
import { event, iso } from '@test/plants';
import { dataPath, NO_DATA } from '@test/public-data';

const PLANT = `# The bench in Köln
id: shop
timeZone: UTC
start: 2026-01-05T06:00
calendar:
  shifts:
    - { id: early, from: '06:00', to: '14:00' }
    - { id: late, from: '14:00', to: '22:00' }
skills: [{ id: welding }]
workers:
  - id: w1
    shifts: &days [early] # as hired
    skills: &none {}
  - { id: w2, shifts: *days, skills: *none }
machines: [{ id: m1 }, { id: __proto__ }]
materials: [{ id: frame }]
operations:
  - &weld
    id: weld
    skill: welding
    machines: [m1, __proto__]
    rate: &guess 2 # from the catalogue
    outputs: { frame: 1 }
  # Never reported
  - { <<: *weld, id: braze }
  - { id: file, rate: *guess, outputs: { frame: 1 } }
`;

/** For twelve days w1 tends both machines, early and late in turn. */
const REPORTS = Array.from({ length: 12 }, (_, day) =>
  Object.entries({ m1: 24, ['__proto__']: 40 }).map(([machine, quantity]) =>
    event(
      iso(day % 2 ? '22:00' : '14:00', 5 + day),
      'production.reported',
      { operation: 'weld', worker: 'w1', machine, hours: 8, quantity },
      { id: `${machine} ${day}` },
    ),
  ),
).flat();

const lines = (events: object[]) => events.map((one) => JSON.stringify(one)).join('\n');
const changesIn = ({ findings }: any) => findings.filter((one: any) => one.verdict === 'changed');

function files(text: string | Buffer = PLANT, events: object[] = REPORTS) {
  const directory = scratchDirectory();
  const path = (name: string) => join(directory, name);
  writeFileSync(path('plant.yaml'), text);
  writeFileSync(path('events.jsonl'), lines(events));
  return { path, args: ['calibrate', path('plant.yaml'), path('events.jsonl')] };
}

describe('shiftloop calibrate', () => {
  it('shows its evidence, and changes in the copy only what it says', async () => {
    const { path, args } = files(PLANT, [...REPORTS, ...REPORTS]);
    const { stdout, status } = await run([...args, '--out', path('copy.yaml')]);
    expect(status).toBe(0);
    expect(stdout).toContain('Reports add up to 192 hours, and people were at work for 96.');
    expect(stdout).toMatch(/weld +operators +1 +0\.5 +24 +96 hours of people in 192 hours of mach/);

    const text = readFileSync(path('copy.yaml'), 'utf8');
    expect(text.match(/#.*/g)).toEqual(PLANT.match(/#.*/g));
    const [before, after] = [PLANT, text].map((one) => readPlant(Buffer.from(one)));
    const [weld, ...others] = before!.operations;
    expect(after).toEqual({
      ...before,
      workers: [
        {
          id: 'w1',
          shifts: ['early', 'late'],
          workingTime: { hoursPerDay: 8 },
          skills: { welding: 0.6 },
        },
        before!.workers[1],
      ],
      operations: [{ ...weld, rate: 5, rates: { m1: 3 }, operators: 0.5 }, ...others],
    });
    expect(changesIn(await runJson(['calibrate', path('copy.yaml'), args[2]!]))).toEqual([]);
  });

  it('writes the same plant from YAML or JSON, to either, and in UTF-8', async () => {
    const text = PLANT.replace('machines: [m1, __proto__]', 'machines: [__proto__, m1]');
    const { path, args } = files(Buffer.from(text, 'latin1'));
    const copy = async (from: string, to: string, ...more: string[]) => {
      await runJson(['calibrate', path(from), args[2]!, '--out', path(to), ...more]);
      return readFileSync(path(to));
    };
    const yaml = await copy('plant.yaml', 'a.yml', '--encoding', 'windows-1252');
    const json = await copy('plant.yaml', 'b.JSON', '--encoding', 'windows-1252');
    const back = await copy('b.JSON', 'c.yaml');
    expect(yaml.toString()).toContain('Köln');
    expect(Object.entries(JSON.parse(json.toString()).operations[0].rates)).toEqual([
      ['__proto__', 5],
    ]);
    expect(back.toString()).toMatch(/^id: shop\n/);
    expect([readPlant(json), readPlant(back)]).toEqual([readPlant(yaml), readPlant(yaml)]);
  });

  it('lists what is too thin before --until, and reads standard input', async () => {
    const { args } = files();
    const { stdout, stderr } = await run(
      [...args.slice(0, 2), '-', '--until', '2026-01-08T22:00'],
      {},
      lines(REPORTS),
    );
    expect(stdout).toMatch(/thin evidence:\n\n.*\nweld +rate +2 +4 +8 .*fewer than 10 reports/);
    expect(stdout).toContain('0 value(s) to change');
    expect(stderr).toContain('Nothing was written');
  });

  it('prints the example of its page', async () => {
    const page = readFileSync(join(ROOT, 'docs', 'calibration.md'), 'utf8');
    const { stdout } = await run([
      'calibrate',
      'examples/workshop.yaml',
      'examples/workshop-reports.jsonl',
    ]);
    expect(page).toContain(`\`\`\`\n${stdout}\`\`\``);
  });

  it('never overwrites its input, under any name', async () => {
    const { path, args } = files();
    symlinkSync(path('plant.yaml'), path('link.yaml'));
    symlinkSync(path('events.jsonl'), path('log.json'));
    for (const name of ['plant.yaml', 'link.yaml', 'log.json'])
      expect(await run([...args, '--out', path(name)])).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('would overwrite the input'),
      });
    expect(readFileSync(path('plant.yaml'), 'utf8')).toBe(PLANT);
  });

  it.each([
    ['copy.txt', [], REPORTS, '--out must end in .yaml, .yml or .json'],
    ['none/copy.yaml', [], REPORTS, 'cannot write'],
    ['copy.yaml', ['--until', 'soon'], REPORTS, '--until must be a time'],
    ['copy.yaml', ['--until', '2026-01-05'], REPORTS, 'nothing to calibrate on'],
    ['copy.yaml', [], [event(iso('14:00'), 'production.reported', {})], 'operation is missing'],
  ])('writes no %s with %j, and says why', async (name, flags, events, message) => {
    const { path, args } = files(PLANT, events);
    const { status, stderr } = await run([...args, '--out', path(name), ...flags]);
    expect([status, existsSync(path(name))]).toEqual([1, false]);
    expect(stderr).toContain(message);
  });
});

// The machine shop is Dafna Levy's.
describeUnless(
  NO_DATA,
  'calibrating the machine shop',
  () => {
    const [plant, events] = ['plant.json', 'events.jsonl'].map((name) =>
      dataPath('machine-shop', name),
    ) as [string, string];
    const copy = join(scratchDirectory(), 'shop.json');
    let result: any;
    beforeAll(async () => (result = await runJson(['calibrate', plant, events, '--out', copy])));

    it('finds that people do several things at once', () => {
      const { reported, atWork, bySkill } = result.hours;
      const shareOf = (name: string) =>
        sumOf(bySkill, (one: any) => (one.skill === name ? one.atWork / one.reported : 0));
      // The figures are those of the raw table, of which the events leave out 14 rows.
      expect(Math.abs(reported / 13_751 - 1)).toBeLessThan(0.01);
      expect(Math.abs(atWork / 11_158 - 1)).toBeLessThan(0.01);
      expect(Math.abs(shareOf('Turning & Milling') - 0.78)).toBeLessThan(0.03);
      expect(Math.abs(shareOf('Packing') - 0.3)).toBeLessThan(0.03);
    });

    it('makes no later certificate an opening skill, and changes the copy no further', async () => {
      expect(changesIn(result).length).toBeGreaterThan(20);
      expect(changesIn(result).filter(({ key }: any) => key === 'skills')).toEqual([]);
      expect(changesIn(await runJson(['calibrate', copy, events]))).toEqual([]);
    });

    // A backtest of three months takes minutes.
    if (process.env.LONG_TESTS)
      it('costs at most 120,000 under resilient', async () => {
        const report = join(scratchDirectory(), 'report.html');
        const flags = ['--policy', 'resilient', '--out', report];
        const { cells } = await runJson(['backtest', copy, events, ...flags]);
        expect(cells[0].meanCost).toBeLessThanOrEqual(120_000);
        expect(Math.round(cells[1].meanCost)).toBe(70_292);
      }, 1_800_000);
  },
  false,
);
