import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHROMIUM, launchBrowser } from '@test/browser';
import { ROOT, run, runJson, scratchDirectory } from '@test/cli';
import { newDatabase } from '@test/database';
import { example, examplePath, named } from '@test/designs';
import { describeUnless } from '@test/optional-suite';
import { NO_BROWSER_ADVICE } from '@test/pages';
import { dataPath, NO_DATA } from '@test/public-data';
import { runServices } from '@test/services';

const measured = (name: string) => join(ROOT, 'examples', 'designs', 'measured', name);

function fileWith(name: string, content: string | object) {
  const path = join(scratchDirectory(), name);
  writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content));
  return path;
}

async function importStops(table: string, plant: string, ...flags: string[]) {
  const { status, stdout, stderr } = await run([
    'import',
    table,
    '--as',
    'breakdowns',
    '--plant',
    plant,
    '--dry-run',
    ...flags,
  ]);
  if (status !== 0) throw new Error(stderr);
  return fileWith('events.jsonl', stdout);
}

it('begins with the advice and its label, and has the same in JSON', async () => {
  const args = ['analyze', 'network', examplePath('network')];
  const [{ stdout }, json] = await Promise.all([run(args), runJson(args)]);
  const advice =
    'Open south: the expected cost is 4,813.16, or 4,889.97 if outages cannot be foreseen.';
  expect(stdout.split('\n').slice(0, 2)).toEqual([advice, expect.stringMatching(/^Exact: /)]);
  expect(Object.entries(json).slice(0, 2)).toEqual([
    ['advice', advice],
    ['kind', 'network'],
  ]);
});

it('refuses with status 1, the file and the cause, and tells a program so', async () => {
  const path = fileWith('line.json', example('line', { targetPerCycle: 0.95 }));
  const { status, stdout, stderr } = await run(['analyze', 'line', path, '--json']);
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    { feasible: false, refused: 'infeasible' },
  ]);
  expect(stderr).toContain(
    `${path}: the model is infeasible: targetPerCycle is 0.95, but the bottleneck saw`,
  );
});

it.each([
  [['lines', examplePath('line')], 'Allowed choices are line, conwip'],
  [['line', examplePath('line'), '--out', examplePath('line')], '--out would overwrite the input'],
  [
    ['line', examplePath('line'), '--plant', measured('plant.yaml')],
    'give --plant FILE with --events FILE',
  ],
])('refuses the arguments %j', async (args, cause) =>
  expect(await run(['analyze', ...args])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(cause),
  }),
);

it('estimates the same from files and from a stored plant', async () => {
  const events = await importStops(measured('stops.csv'), measured('plant.yaml'));
  const services = await runServices({ url: await newDatabase() });
  try {
    await services.http.ok('PUT', '/plants/sawmill', readFileSync(measured('plant.yaml'), 'utf8'));
    await services.http.ok('POST', '/plants/sawmill/events', readFileSync(events, 'utf8'));
    const [fromFiles, stored] = await Promise.all(
      [
        ['--plant', measured('plant.yaml'), '--events', events],
        ['--plant', 'sawmill', '--stored', services.url],
      ].map((source) => runJson(['analyze', 'line', measured('line.yaml'), ...source])),
    );
    expect(named(fromFiles.inputs, 'saw.mttrMinutes')).toMatchObject({
      source: 'log',
      observations: 48,
    });
    expect(stored).toEqual(fromFiles);
  } finally {
    await services.stop();
  }
});

it('is not loaded by any other command', () => {
  const script = `require('reflect-metadata'); require('./dist/apps/cli/src/program').createProgram();
    require('./dist/apps/cli/src/runtime/services'); console.log(Object.keys(require.cache).join('\\n'))`;
  const loaded = execFileSync(process.execPath, ['-e', script], { cwd: ROOT, encoding: 'utf8' });
  expect([/apps.controller/.test(loaded), /libs.analysis/.test(loaded)]).toEqual([true, false]);
});

describeUnless(CHROMIUM ? undefined : NO_BROWSER_ADVICE, 'the report', () => {
  it("shows the advice and a plot, and keeps users' text as text", async () => {
    const id = '<img src=x>{a|b}\u001b[2J';
    const model = example('stock');
    model.products[1].id = id;
    const out = join(scratchDirectory(), 'report.html');
    const { stdout } = await run(['analyze', 'stock', fileWith('stock.json', model), '--out', out]);
    expect(stdout).toContain('2 of <img src=x>{a|b}\\x1b[2J');
    const browser = await launchBrowser();
    try {
      const page = await browser.newPage();
      await page.goto(`file://${out}`);
      expect(await page.locator('p').first().textContent()).toContain(`2 of pump and 2 of ${id}`);
      expect(await page.locator('figure svg').textContent()).toContain(`base stock of ${id}`);
      expect(await page.locator('img').count()).toBe(0);
    } finally {
      await browser.close();
    }
  });
});

// The line is gabrielaugustodavid's, on Kaggle.
describeUnless(
  NO_DATA,
  "a bottling line's real stops",
  () => {
    it('size a buffer, with a warning about their lengths', async () => {
      const plant = join(scratchDirectory(), 'plant.yaml');
      const flags = '--sheet downtime_event_log --set machine=line --extend-plant --time-zone UTC';
      const events = await importStops(
        dataPath('bottling-line', 'dataset.xlsx'),
        plant,
        ...flags.split(' '),
      );
      const model = fileWith('line.json', {
        cycleMinutes: 0.1,
        machines: [{ id: 'line' }, { id: 'packer', mtbfMinutes: 30, mttrMinutes: 3 }],
        buffers: [{ after: 'line', max: 500, spaceCost: 0.00005, holdingCost: 0.00005 }],
        revenuePerPart: 1,
      });
      const result = await runJson([
        'analyze',
        'line',
        model,
        '--plant',
        plant,
        '--events',
        events,
      ]);
      const [up, down] = result.inputs;
      // Ten of the 1,388 stops overlap another. Another sheet has 101.8 hours of operation.
      expect([down.observations, down.value]).toEqual([
        1378,
        expect.closeTo((60 * 131.9) / 1388, 1),
      ]);
      expect([up.interval[0] < (60 * 101.8) / 1388, (60 * 101.8) / 1388 < up.interval[1]]).toEqual([
        true,
        true,
      ]);
      const [{ points }] = result.plots[0].curves;
      expect([result.buffers[0].size > 4, result.buffers[0].size < 500]).toEqual([true, true]);
      expect(Math.max(...points.map(([, profit]: number[]) => profit))).toBe(result.profitPerCycle);
      expect(result.warnings).toContainEqual(
        expect.stringContaining('The repair times of line are far from the geometric distribution'),
      );
      expect(result.sensitivity.adviceChanges).toBe(true);
    });
  },
  false,
);
