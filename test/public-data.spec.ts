import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { calendarOf, HOUR, readPlant, startOf, sumOf } from '@shiftloop/plant';
import { run, runJson, scratchDirectory } from '@test/cli';
import { describeUnless } from '@test/optional-suite';
import { issue } from '@test/planning';
import { event, Twin } from '@test/plants';
import { casePath, dataPath, NO_CASES, NO_DATA, readJson } from '@test/public-data';

describeUnless(
  NO_CASES,
  'plants with known optima',
  () => {
    it.each([
      ['workforce-4', 583.7],
      ['workforce-12', 2216.54],
      ['workforce-40', 7024.86],
    ])('%s costs %d', async (name, optimum) => {
      const plan = await runJson([
        'plan',
        casePath(name, 'plant.json'),
        casePath(name, 'events.jsonl'),
      ]);
      expect(plan.status).toBe('optimal');
      expect(Math.abs(plan.objective / optimum - 1)).toBeLessThan(0.002);
      expect(plan.bound).toBeLessThanOrEqual(optimum + 0.005);
    });

    it.each([
      [10, [], -2744.375],
      [8, [], -1829.75],
      [12, [], -3602.875],
      [10, ['Reactor_2'], -1496.083],
    ])('kondili at horizon %d, with %j down, gives %d', async (horizon, down, objective) => {
      const file = readJson(casePath('kondili', 'plant.json'));
      const failures = down.map((machine) => event(file.start, 'machine.failed', { machine }));
      const plan = await issue(
        new Twin({ ...file, control: { ...file.control, horizon } }, ...failures),
        file.start,
      );
      expect(plan.objective).toBeCloseTo(objective, 2);
    });
  },
  false,
);

// The machine shop is Dafna Levy's; the assembly line is from sanjyotUM/MOR_workforce_optimization; the bottling line is
// gabrielaugustodavid's on Kaggle; the orders are SupplyGraph, by Wasi, Islam and Akib.
describeUnless(
  NO_DATA,
  'real data',
  () => {
    const imported = async (plant: string, ...args: string[]) => {
      const { status, stdout, stderr } = await run([
        'import',
        ...args,
        '--plant',
        plant,
        '--dry-run',
      ]);
      if (status !== 0) throw new Error(stderr);
      return stdout
        .trim()
        .split('\n')
        .map((text) => JSON.parse(text));
    };
    const draft = (...args: string[]) =>
      imported(
        join(scratchDirectory(), 'draft.yaml'),
        ...args,
        '--extend-plant',
        '--time-zone',
        'Asia/Jerusalem',
      );
    const total = (events: any[], field: string) => sumOf(events, ({ data }) => data[field] ?? 0);
    const distinct = (events: any[], field: string) =>
      new Set(events.map(({ data }) => data[field])).size;
    const stops = (events: any[]) => [
      events.length / 2,
      sumOf(events, ({ type, time }) => (type === 'machine.failed' ? -1 : 1) * Date.parse(time)) /
        HOUR,
    ];

    it.each(['csv', 'xlsx'])("imports the machine shop's %s", async (extension) => {
      const file = dataPath('machine-shop', `Production_Data.${extension}`);
      const reports = await draft(file, '--as', 'production');
      expect([
        new Set(reports.map(({ id }) => id)).size,
        distinct(reports, 'worker'),
        distinct(reports, 'machine'),
      ]).toEqual([4543, 49, 31]);
      expect([total(reports, 'quantity'), total(reports, 'scrap')]).toEqual([92_519, 593]);
      expect(stops(await draft(file, '--as', 'breakdowns', '--where', 'Report Type=B'))).toEqual([
        53,
        expect.closeTo(171.67, 2),
      ]);
    });

    it("imports the bottling line's stops", async () => {
      const events = await draft(
        dataPath('bottling-line', 'dataset.xlsx'),
        '--as',
        'breakdowns',
        '--sheet',
        'downtime_event_log',
        '--set',
        'machine=line',
      );
      expect(stops(events)).toEqual([1388, expect.closeTo(131.9, 1.7)]);
    });

    it('imports orders with a column for each product', async () => {
      const orders = await draft(dataPath('fmcg-demand', 'Sales Order.csv'), '--as', 'orders');
      expect(total(orders, 'quantity')).toBeCloseTo(7_753_183.79, 1);
      expect(
        total(
          orders.filter(({ data }) => data.material === 'SOS008L02P'),
          'quantity',
        ),
      ).toBeCloseTo(88_269, 2);
      const forecasts = await draft(
        dataPath('fmcg-demand', 'Sales Order.csv'),
        '--as',
        'forecasts',
      );
      expect([distinct(forecasts, 'from'), distinct(forecasts, 'material')]).toEqual([221, 41]);
    });

    it('drafts the assembly line from its grids, and backtests a fortnight of it', async () => {
      const [plant, log, out] = ['line.yaml', 'events.jsonl', 'report.html'].map((name) =>
        join(scratchDirectory(), name),
      ) as [string, string, string];
      const absences = await imported(
        plant,
        dataPath('assembly-line', 'all_team_att.xlsx'),
        '--as',
        'absences',
        '--extend-plant',
        '--time-zone',
        'UTC',
      );
      const skills = await imported(
        plant,
        dataPath('assembly-line', 'all_teams_skills.xlsx'),
        '--as',
        'skills',
        '--extend-plant',
        '--station-hours',
        '8',
      );
      const drafted = readPlant(readFileSync(plant));
      expect([
        absences.length,
        skills.length,
        drafted.workers.length,
        drafted.skills.length,
      ]).toEqual([10_791, 342, 100, 78]);
      expect(
        calendarOf(drafted).startingIn({
          from: startOf(drafted),
          to: Date.parse(absences.at(-1).data.to),
        }),
      ).toHaveLength(559);

      writeFileSync(log, [...skills, ...absences].map((one) => JSON.stringify(one)).join('\n'));
      const { cells } = await runJson([
        'backtest',
        plant,
        log,
        '--until',
        '2016-01-18',
        '--policy',
        'production-mpc,water-filling',
        '--out',
        out,
      ]);
      expect(cells).toMatchObject([{ fallbacks: 0, correctedActions: 0 }, { correctedActions: 0 }]);
      expect(cells[0].service).toBeGreaterThan(0.5);
    });

    it('replays a week of the machine shop, with a checked plan for every shift', async () => {
      const files = ['plant.json', 'events.jsonl'].map((name) => dataPath('machine-shop', name));
      const report = await runJson(['replay', ...files, '--until', '2012-01-09']);
      expect(report).toMatchObject({
        shifts: 18,
        fallbacks: 0,
        events: { rejected: 0, anomalies: 0 },
      });
      expect(new Set(report.plans.map(({ period }: any) => period.from)).size).toBe(18);
      expect(report.plans.flatMap(({ actions }: any) => actions).length).toBeGreaterThan(50);
    });
  },
  false,
);
