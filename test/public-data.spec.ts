import { runJson } from '@test/cli';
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

describeUnless(
  NO_DATA,
  'real data',
  () => {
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
