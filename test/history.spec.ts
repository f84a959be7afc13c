import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, runJson, scratchDirectory, serve, start } from '@test/cli';
import { newDatabase, query } from '@test/database';
import { eventually } from '@test/eventually';
import { event, iso, order, shop, welder } from '@test/plants';

const PLANT = 'examples/gearworks/plant.yaml';
const EVENTS = 'examples/gearworks/events.jsonl';

function file(name: string, content: string) {
  const path = join(scratchDirectory(), name);
  writeFileSync(path, content);
  return path;
}

describe('shiftloop import', () => {
  it('stores nothing from a file with a bad row, adds only what is new, and takes cancelled leave back', async () => {
    const env = { DATABASE_URL: await newDatabase() };
    const leave = (plant: string, ...rows: string[]) => [
      'import',
      file('leave.csv', `worker,date,status\n${rows.join('\n')}`),
      '--as',
      'absences',
      '--plant',
      plant,
    ];
    const [first, second] = ['A1,2026-01-06,approved', 'A2,2099-01-07,approved'];
    expect(await run(leave(PLANT, first, 'A2,soon,approved'), env)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('row 3, column "date": "soon" is not a date'),
    });
    expect(
      await runJson([...leave(PLANT, first, 'A2,soon,approved'), '--skip-bad-rows'], env),
    ).toMatchObject({ accepted: 1, duplicates: 0 });
    expect(await runJson(leave('gearworks', first, second), env)).toMatchObject({
      accepted: 1,
      duplicates: 1,
    });
    expect(
      await runJson(leave('gearworks', first, second.replace('approved', 'cancelled')), env),
    ).toMatchObject({ accepted: 0, duplicates: 1, retracted: 1 });
    expect(await query(env.DATABASE_URL, 'SELECT FROM dead_letters')).toEqual([]);
  });
});

describe('beside running services', () => {
  it('import, rebuild, export, restore, replay and backtest all work, and the last two leave the plant alone', async () => {
    const [directory, copy] = [scratchDirectory(), scratchDirectory()];
    const { http, stop } = await serve(['--data-dir', directory, '--debounce-ms', '0']);
    await http.define(shop({ workers: [welder('w1', { name: '=cmd()' })] }));
    await http.send([
      order(6),
      event(iso('07:00'), 'machine.failed', { machine: 'm1' }, { id: 'f' }),
      { type: 'event.retracted', data: { source: 'plain', id: 'f' } },
    ]);
    await http.define(shop({ workers: [welder('w1', { name: '=cmd()' }), welder('w2')] }));

    const upload = (flags: string) =>
      http.request(
        'POST',
        `/v1/plants/shop/imports?as=production&set=operation=weld${flags}`,
        'good;time\n2;05.01.2026 09:00\nx;05.01.2026 10:00',
      );
    expect(await upload('')).toMatchObject({
      status: 400,
      body: { problems: ['row 3, column "good": "x" is not a number'] },
    });
    expect((await upload('&dryRun=true')).body).toMatchObject({
      accepted: 0,
      preview: [{ data: { quantity: 2 } }],
    });
    expect((await upload('&skipBadRows=true')).body).toMatchObject({ accepted: 1 });
    await http.ok('POST', '/plants/shop/plans');
    const before = await http.get('/plants/shop/state');
    const past = `/plants/shop/state?at=${before.at}&position=${before.position}`;

    await runJson(['rebuild', '--data-dir', directory]);
    const stored = ['shop', '--stored', directory, '--until', iso('22:00')];
    expect(await runJson(['replay', ...stored])).toMatchObject({
      shifts: 2,
      state: { materials: [{ produced: 2, backlog: 4 }] },
    });
    const report = join(copy, 'report.html');
    expect(
      (await runJson(['backtest', ...stored, '--policy', 'skill-mpc', '--out', report])).cells,
    ).toMatchObject([{ meanCost: 6 }, { policy: 'recorded', meanCost: 82 }]);
    expect(readFileSync(report, 'utf8')).toContain('Assumptions');
    expect(await http.get(past)).toEqual(before);

    const exported = (...args: string[]) =>
      run(['export', 'shop', '--data-dir', directory, ...args]).then(({ stdout }) => stdout);
    expect(await exported('--what', 'skills')).toBe(
      "worker,name,welding\nw1,'=cmd(),0.9\nw2,,0.9\n",
    );
    expect(await exported('--what', 'plans')).toMatch(/^plan,shift,revision,/);
    const log = await exported();
    await stop();

    const broken = await run([
      'restore',
      file('cut.jsonl', log.split('\n').toSpliced(2, 1).join('\n')),
      '--data-dir',
      copy,
    ]);
    expect(broken.stderr).toContain('the export is incomplete');
    await runJson(['restore', file('log.jsonl', log), '--data-dir', copy]);
    expect((await run(['export', 'shop', '--data-dir', copy])).stdout).toBe(log);
    const restored = await serve(['--data-dir', copy, '--role', 'api']);
    expect(await restored.http.get(past)).toEqual(before);
  });
});

describe('a paced replay', () => {
  it('can be interrupted and resumed, to the same plans', async () => {
    const env = { DATABASE_URL: await newDatabase() };
    const plans = () =>
      query(
        env.DATABASE_URL,
        `SELECT id, data->>'objective' AS objective FROM events WHERE type = 'plan.issued' ORDER BY position`,
      );
    const paced = start(['replay', PLANT, EVENTS, '--speed', '1'], env);
    await eventually(async () => expect(await plans()).toHaveLength(1));
    expect(await paced.stop('SIGINT')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--resume'),
    });

    expect(await runJson(['replay', PLANT, EVENTS, '--resume'], env)).toMatchObject({
      events: { accepted: 0, duplicates: 10 },
    });
    const whole = await runJson(['replay', PLANT, EVENTS]);
    expect(await plans()).toEqual(
      whole.plans.map(({ id, objective }: any) => ({ id, objective: String(objective) })),
    );
  });
});
