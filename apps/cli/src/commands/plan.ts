import { Command } from 'commander';
import { addPlanningOptions, type PlanningOptions, withPlanner } from '../input/planning-input';
import { planText } from '../output/plan-text';
import { print, printJson } from '../output/terminal';

export function planCommand(): Command {
  return addPlanningOptions(
    new Command('plan').description('make one plan, with no database'),
  ).action(plan);
}

async function plan(
  plantFile: string,
  eventFile: string | undefined,
  options: PlanningOptions,
): Promise<void> {
  await withPlanner(plantFile, eventFile, options, async (state, planFor) => {
    const result = await planFor(state);
    if (options.json) printJson(result);
    else print(planText(result, state.definition));
  });
}
