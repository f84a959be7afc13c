import { Planner, SolverThread } from '@shiftloop/planning';
import type { Plan } from '@shiftloop/plant';
import {
  median,
  publishedScenarios,
  SCENARIO_FAMILIES,
  scriptOf,
  simulate,
} from '@shiftloop/simulation';
import loadHighs from 'highs';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { note } from '../../apps/cli/src/output/terminal';
import type { Problem } from '../../libs/planning/src/problem/problem';
import { problemOf } from '../../libs/planning/src/problem/problem-of';
import { buildHorizonModel } from '../../libs/planning/src/program/horizon-model';
import { Shortlist } from '../../libs/planning/src/program/shortlist';
import { withSession } from '../../libs/planning/src/solver/session';
import { isolated } from '../support/isolated';
import { runBaseline, type Timed } from '../support/python';
import { printTable, type Target } from '../support/report';
import type { Measurement } from './measure-plan';
import { CASES, subjectState } from './subjects';

const BEST_KNOWN_FOR_1000 = 178_385;

export function measurePlan(name: string, repeats: number, policy = 'skill-mpc'): Measurement {
  return isolated<Measurement>(join(__dirname, 'measure-plan.js'), name, `${repeats}`, policy);
}

/** The time against which the large plants are held. */
export async function literalBaseline(): Promise<Timed> {
  return runBaseline('literal_milp.py', [
    problemOf(await subjectState('workforce-12'), 'skill-mpc'),
  ])[0]!;
}

export function gapPercent({ objective, bound }: Measurement): number {
  return (100 * (objective - (bound ?? 0))) / objective;
}

export async function benchWorkforce(): Promise<Target[]> {
  if (!CASES) note('SHIFTLOOP_TEST_CASES is not set, so generated plants stand in for the cases.');
  const study = await closedLoop();
  const literal12 = await literalBaseline();
  const names = [4, 12, 40, 200, 1000].map((size) => `workforce-${size}`);
  const ours = names.map((name) => measurePlan(name, name === 'workforce-1000' ? 1 : 5));
  const [, ours12, , ours200, ours1000] = ours;
  const resilient200 = measurePlan('workforce-200', 5, 'resilient');
  const resilient1000 = measurePlan('workforce-1000', 1, 'resilient');
  const shopMs = machineShopMedian();

  printTable(
    'Against the literal program in scipy.optimize.milp',
    ['Plant', 'Baseline ms', 'Our ms', 'Baseline cost', 'Our cost'],
    [
      ['study, median of a closed loop', study.baselineMs, study.ms, undefined, undefined],
      ['workforce-12', literal12.ms, ours12!.ms, literal12.objective, ours12!.objective],
      ['machine shop, median of a replay', undefined, shopMs, undefined, undefined],
    ],
  );
  printTable(
    'Building, solving and checking',
    ['Plant', 'Status', 'Cost', 'Bound', 'First ms', 'Median ms', 'Peak MB'],
    [...ours, resilient200, resilient1000].map(
      ({ status, objective, bound, firstMs, ms, megabytes }, index) => [
        [...names, 'workforce-200, resilient', 'workforce-1000, resilient'][index],
        status,
        objective,
        bound ?? undefined,
        firstMs,
        ms,
        Math.round(megabytes),
      ],
    ),
  );
  await compareWithNative(names);

  const baselineMs = literal12.ms;
  const reference1000 = CASES ? BEST_KNOWN_FOR_1000 : ours1000!.bound!;
  return [
    {
      name: 'study: times faster than the baseline',
      measured: study.baselineMs / study.ms,
      relation: '>=',
      limit: 3,
    },
    {
      name: 'study: worst excess over its optimum, %',
      measured: study.worstExcess,
      relation: '<=',
      limit: 0.1,
    },
    {
      name: 'workforce-12: times faster',
      measured: baselineMs / ours12!.ms,
      relation: '>=',
      limit: 20,
    },
    {
      name: 'workforce-200: gap to its bound, %',
      measured: gapPercent(ours200!),
      relation: '<=',
      limit: 1,
    },
    {
      name: "workforce-200: time over the baseline's for 12",
      measured: ours200!.firstMs / baselineMs,
      relation: '<=',
      limit: 1,
    },
    {
      name: 'workforce-200: resilient over skill-mpc, time',
      measured: resilient200.ms / ours200!.ms,
      relation: '<=',
      limit: 3,
    },
    { name: 'workforce-200: MB', measured: ours200!.megabytes, relation: '<=', limit: 500 },
    {
      name: 'workforce-1000: above the best known, %',
      measured: 100 * (ours1000!.objective / reference1000 - 1),
      relation: '<=',
      limit: 1,
    },
    {
      name: 'workforce-1000: share of the 30 s limit',
      measured: ours1000!.firstMs / 30_000,
      relation: '<=',
      limit: 1,
    },
    {
      name: "workforce-1000, resilient: time over the baseline's for 12",
      measured: resilient1000.firstMs / baselineMs,
      relation: '<=',
      limit: 1,
    },
    { name: 'workforce-1000: MB', measured: ours1000!.megabytes, relation: '<=', limit: 1500 },
    ...(shopMs === undefined
      ? []
      : [
          {
            name: "machine shop: time over the baseline's for 12",
            measured: shopMs / baselineMs,
            relation: '<=',
            limit: 0.1,
          } as const,
        ]),
  ];
}

/** Every problem that one seed of the seven core scenarios poses, solved both ways. */
async function closedLoop(): Promise<{ ms: number; baselineMs: number; worstExcess: number }> {
  const thread = new SolverThread();
  await thread.start();
  const problems: Problem[] = [];
  const plans: Plan[] = [];
  for (const scenario of publishedScenarios().filter(({ id }) =>
    SCENARIO_FAMILIES.get('core')!.includes(id),
  )) {
    await simulate(scenario.plant, scriptOf(scenario, 1), async (state, request) => {
      problems.push(problemOf(state, 'skill-mpc'));
      plans.push(await new Planner(thread).plan(state, { ...request, policy: 'skill-mpc' }));
      return plans.at(-1)!;
    });
  }
  await thread.close();
  const baseline = runBaseline('literal_milp.py', problems);
  return {
    ms: median(plans.map(({ solveMs }) => solveMs)),
    baselineMs: median(baseline.map(({ ms }) => ms)),
    worstExcess: Math.max(
      ...plans.map(({ objective }, index) => 100 * (1 - baseline[index]!.objective / objective)),
    ),
  };
}

function machineShopMedian(): number | undefined {
  const data = process.env.SHIFTLOOP_TEST_DATA;
  if (!data) return void note('SHIFTLOOP_TEST_DATA is not set, so the machine shop is left out.');
  const files = ['plant.json', 'events.jsonl'].map((name) => join(data, 'machine-shop', name));
  const output = execFileSync(
    process.execPath,
    ['bin/shiftloop.js', 'replay', ...files, '--json'],
    { encoding: 'utf8', maxBuffer: 2 ** 28, stdio: 'pipe' },
  );
  return median((JSON.parse(output) as { plans: Plan[] }).plans.map(({ solveMs }) => solveMs));
}

/** The same program in both builds of HiGHS, which shows what WebAssembly costs. */
async function compareWithNative(names: string[]): Promise<void> {
  const solver = { highs: await loadHighs(), deadline: Infinity };
  const programs = (await Promise.all(names.map(subjectState))).map((state) => {
    const problem = problemOf(state, 'skill-mpc');
    return Object.assign(buildHorizonModel(problem, new Shortlist(problem)).program, {
      gap: problem.optimalityGap,
    });
  });
  const timeRelaxation = (program: (typeof programs)[number]): number =>
    withSession(solver, program, (session) => {
      const started = performance.now();
      session.solveRelaxation(started + 600_000);
      return performance.now() - started;
    });
  const relaxed = runBaseline('matrix_program.py', programs, 'highspy-relaxed');
  const whole = runBaseline('matrix_program.py', programs, 'highspy');
  printTable(
    'Our own program in native highspy',
    [
      'Plant',
      'Columns',
      'Relaxation: WebAssembly ms',
      'native ms',
      'Branch and bound: native ms',
      'cost',
    ],
    programs.map((program, index) => [
      names[index],
      program.costs.length,
      median([1, 2, 3].map(() => timeRelaxation(program))),
      relaxed[index]!.ms,
      whole[index]!.ms,
      whole[index]!.objective,
    ]),
  );
}
