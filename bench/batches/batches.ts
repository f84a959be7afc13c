import { SolverThread } from '@shiftloop/planning';
import { median, runTrial, settingsOf } from '@shiftloop/simulation';
import { chooseScenarios } from '../../apps/cli/src/study/choose-scenarios';
import type { Problem } from '../../libs/planning/src/problem/problem';
import { buildHorizonModel } from '../../libs/planning/src/program/horizon-model';
import { Shortlist } from '../../libs/planning/src/program/shortlist';
import { runBaseline } from '../support/python';
import { printTable, type Target } from '../support/report';

/** A week of the two-unit plant under breakdowns, with each step's program also given to scipy. */
export async function benchBatches(): Promise<Target[]> {
  const [scenario] = chooseScenarios(undefined, ['breakdowns-0.05']);
  const { plant } = scenario!;
  const thread = new SolverThread();
  const problems: Problem[] = [];
  const { metrics } = await runTrial(
    {
      decide(problem, limitMs) {
        if (!problem.cycle) problems.push(problem);
        return thread.decide(problem, limitMs);
      },
    },
    {
      scenario: {
        ...scenario!,
        shifts: 168,
        plant: { ...plant, control: { ...plant.control, horizon: 12 } },
      },
      settings: settingsOf('terminal-reference'),
      seed: 1,
    },
  );
  await thread.close();

  const programs = problems.map((problem) => ({
    ...buildHorizonModel(problem, new Shortlist(problem)).program,
    gap: problem.optimalityGap,
  }));
  const baselineMs = median(
    runBaseline('matrix_program.py', programs, 'scipy').map(({ ms }) => ms),
  );
  printTable(
    'A step of the two-unit plant, at the median',
    ['scipy.optimize.milp, solving: ms', 'Ours, building, solving and checking: ms'],
    [[baselineMs, metrics.medianSolveMs]],
  );
  return [
    {
      name: "two-unit plant: time over the baseline's",
      measured: metrics.medianSolveMs / baselineMs,
      relation: '<=',
      limit: 1,
    },
  ];
}
