import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { lines } from '@test/planning';
import { iso, order, shop, Twin, WELDING } from '@test/plants';
import loadHighs from 'highs';
import { type Decider, InlineDecider, Planner, SolverThread } from '..';
import { problemOf } from '../problem/problem-of';
import { Session } from '../solver/session';

const stateWith = (more = {}) => new Twin(shop(more), order(10)).state(iso('06:00'));
const plan = (decider: Decider, more = {}) =>
  new Planner(decider).plan(stateWith(more), { position: 1, revision: 1 });

it('issues the actions that it has if the time runs out while they are priced', async () => {
  const solve = Session.prototype.solveRelaxation;
  let isPricing = false;
  jest.spyOn(Session.prototype, 'settleRow').mockImplementation(() => {
    isPricing = true;
    jest.spyOn(performance, 'now').mockReturnValue(Number.MAX_SAFE_INTEGER);
  });
  jest.spyOn(Session.prototype, 'solveRelaxation').mockImplementation(function (
    this: Session,
    deadline,
  ) {
    return isPricing ? undefined : solve.call(this, deadline);
  });
  const late = await plan(await InlineDecider.load(), {
    pieces: 'whole',
    control: { roundToMinutes: 120 },
  }).finally(() => jest.restoreAllMocks());
  expect(late).toMatchObject({
    status: 'feasible',
    actions: [{ hours: 6 }],
    notes: [expect.stringContaining('before their timetable')],
  });
});

describe('a failing solver', () => {
  const directory = mkdtempSync(join(tmpdir(), 'shiftloop-solver-'));
  afterAll(() => rmSync(directory, { recursive: true }));

  it.each([
    ['overruns', 'for (;;);', 'overran the time limit'],
    ['aborts', 'throw new WebAssembly.RuntimeError("Aborted()")', 'Aborted()'],
    ['exits', 'process.exit(1)', 'stopped without an answer'],
  ])(
    'is killed when it %s; a labelled plan goes out, and the next solve works',
    async (name, fault, reason) => {
      // The real worker, but the first one to be started breaks on its first problem.
      const [script, marker] = [join(directory, `${name}.js`), join(directory, name)];
      writeFileSync(
        script,
        `const fs = require('node:fs');
       if (fs.existsSync(${JSON.stringify(marker)})) require(${JSON.stringify(require.resolve('#solver-worker'))});
       else {
         fs.writeFileSync(${JSON.stringify(marker)}, '');
         const { parentPort } = require('node:worker_threads');
         parentPort.on('message', () => { ${fault} }).postMessage('ready');
       }`,
      );
      const thread = new SolverThread(script);
      try {
        const fallback = await plan(thread, {
          control: { timeLimitSeconds: name === 'overruns' ? 0.3 : 30 },
        });
        expect(existsSync(marker)).toBe(true);
        expect(fallback).toMatchObject({
          status: 'fallback',
          fallbackReason: expect.stringContaining(reason),
          bound: null,
          objective: 10,
        });
        expect(lines(fallback)).toEqual(['w1 06:00-11:00 weld']);
        expect((await plan(thread)).status).toBe('optimal');
      } finally {
        await thread.close();
      }
    },
  );

  it('gives a fallback, and not "nobody works", if the limit comes before any solution', async () => {
    const decider = await InlineDecider.load();
    const workers = Array.from({ length: 30 }, (_, index) => ({
      id: `w${index}`,
      skills: { welding: index === 0 ? 0.9 : index / 60 },
    }));
    const result = await plan({ decide: (problem) => decider.decide(problem, 0) }, { workers });
    expect(result).toMatchObject({
      status: 'fallback',
      fallbackReason: 'the solver found no solution within the time limit',
    });
    expect(lines(result)).toContain('w0 06:00-11:00 weld');
  });

  it('gives a fallback if its answer fails the check', async () => {
    const decider = await InlineDecider.load();
    const doubling: Decider = {
      decide: (problem, limit) =>
        decider.decide(problem, limit).then((found) => {
          found.timetable.bookings.push(...found.timetable.bookings.map((one) => ({ ...one })));
          return found;
        }),
    };
    expect(await plan(doubling)).toMatchObject({
      status: 'fallback',
      fallbackReason: expect.stringContaining('booked twice'),
    });
  });

  it('is asked again without presolve if it calls a feasible model infeasible', async () => {
    const highs = await loadHighs();
    const withFaultyPresolve = Object.create(highs, {
      withModel: {
        value: (data: any, use: any) =>
          highs.withModel(data, (model) => {
            const run = model.run.bind(model);
            model.run = () =>
              model.options.get('presolve') === 'off'
                ? run()
                : { ...run(), modelStatus: highs.constants.modelStatus.infeasible };
            return use(model);
          }),
      },
    });
    expect(await plan(new InlineDecider(withFaultyPresolve))).toMatchObject({
      status: 'optimal',
      objective: 10,
    });
  });
});

describe('thousands of replans', () => {
  it("leave the solver's memory as it was", async () => {
    const highs = await loadHighs();
    const decider = new InlineDecider(highs);
    const problem = problemOf(stateWith({ skills: [{ ...WELDING, decayPerShift: 0.1 }] }));
    await decider.decide(problem, 30_000);
    const before = highs.memoryBytes;
    for (let replan = 0; replan < 2000; replan++) await decider.decide(problem, 30_000);
    expect(highs.memoryBytes).toBe(before);
  });
});
