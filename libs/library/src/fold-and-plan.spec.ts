import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runJson } from '@test/cli';
import fc from 'fast-check';
import { parse } from 'yaml';
import { fold, type InputEvent, InvalidInput, planShift } from './public';

const FILES = ['plant.yaml', 'events.jsonl'].map((name) => join(ROOT, 'examples/gearworks', name));
const [plant, lines] = FILES.map((file) => readFileSync(file, 'utf8')) as [string, string];
const events: InputEvent[] = lines
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

describe('fold', () => {
  it('takes text, bytes and objects alike, and changes none', () => {
    const given = [parse(plant), structuredClone(events)] as const;
    const folded = fold(plant, lines);
    expect(Object.keys(folded)).toEqual(['state', 'anomalies', 'later']);
    expect(folded.state.orders.map(({ id }) => id)).toEqual(['SO-1001', 'SO-1002']);
    expect(fold(new TextEncoder().encode(plant), Buffer.from(lines, 'utf16le'))).toEqual(folded);
    expect(fold(given[0], given[1].values())).toEqual(folded);
    expect(given).toEqual([parse(plant), events]);
    expect(fold(plant, '')).toEqual(fold(plant));
  });

  it('depends neither on the order of events nor on repeats', () => {
    const named = events.map((event, index) => ({ ...event, id: `e${index}` }));
    const twice = [...named, ...named];
    const [file, options] = [parse(plant), { at: '2026-01-06T12:00' }];
    const { state } = fold(file, named, options);
    fc.assert(
      fc.property(fc.shuffledSubarray(twice, { minLength: twice.length }), (shuffled) => {
        expect(fold(file, shuffled, options).state).toEqual(state);
      }),
      { numRuns: 20 },
    );
  });

  it('tells of what it left out, and reads a time in the zone of the plant', () => {
    const failure = (machine: string): InputEvent => ({
      type: 'machine.failed',
      time: '2026-01-05T07:00:00Z',
      data: { machine },
    });
    const two = [failure('lathe-1'), failure('lathe-9')];
    expect(fold(plant, two, { at: '2026-01-05T07:59' })).toMatchObject({ later: 2, anomalies: [] });
    for (const at of ['2026-01-05T08:00', new Date('2026-01-05T07:00Z')])
      expect(fold(plant, two, { at })).toMatchObject({
        later: 0,
        anomalies: [{ kind: 'waiting', event: { origin: 'events, item 2' } }],
      });
  });
});

it.each<[any[], string]>([
  [['plant.yaml'], 'must be an object, not "plant.yaml"'],
  [[undefined], 'must be an object'],
  [[plant, 'events.jsonl'], 'events, line 1: not valid JSON'],
  [[plant, events[0]], 'events must be a list'],
  [[plant, null], 'events must be a list'],
  [[plant, [events[0], undefined]], 'events, item 2: an event must be a JSON object'],
  [[plant, [{ type: 'machine.failed', data: {} }]], 'events, item 1: data.machine is missing'],
  [[plant, [{ ...events[0], subject: 'other' }]], 'subject is "other"'],
  [[plant, events.map((event) => ({ ...event, id: 'same' }))], 'events, item 2: conflict'],
  [[plant, [], { at: 'noon' }], 'at must be a time'],
  [[plant, [], { at: new Date(NaN) }], 'not "Invalid Date"'],
  [[plant, [], { policy: 'resilent' }], 'policy must be one of'],
])('bad input %# is refused with its cause', async ([file, list, options], message) => {
  const error = await planShift(file, list, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InvalidInput);
  expect(error.message).toContain(message);
});

it('planShift gives the plan of shiftloop plan', async () => {
  const at = '2026-01-05T09:00';
  const [{ plan }, printed] = await Promise.all([
    planShift(plant, lines, { at, policy: 'production-mpc' }),
    runJson(['plan', ...FILES, '--at', at, '--policy', 'production-mpc']),
  ]);
  expect(plan.actions.length).toBeGreaterThan(10);
  expect(plan).toEqual({ ...printed, solveMs: plan.solveMs });
});

it.each(['commonjs', 'module'])(
  'a %s program plans, loads no server and no driver, and ends by itself',
  (type) => {
    const program = `(async () => {
      const require = (await import('node:module')).createRequire(process.cwd() + '/');
      const { plan } = await require('./').planShift(require('fs').readFileSync('examples/workshop.yaml'));
      console.log(JSON.stringify({ status: plan.status, loaded: Object.keys(require.cache) }));
    })()`;
    const { status, stdout, stderr } = spawnSync(process.execPath, [`--input-type=${type}`], {
      input: program,
      cwd: ROOT,
      encoding: 'utf8',
      timeout: 60_000,
    });
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    const said = JSON.parse(stdout);
    expect(said.status).toBe('optimal');
    const parts = said.loaded.map(
      (file: string) => /(?:node_modules|dist\/vendor|dist\/libs)\/([^/]+)/.exec(file)?.[1] ?? file,
    );
    expect([...new Set(parts)].sort()).toEqual([
      'class-validator',
      'fastest-levenshtein',
      'highs',
      'library',
      'luxon',
      'planning',
      'plant',
      'pure-rand',
      'yaml',
    ]);
  },
);
