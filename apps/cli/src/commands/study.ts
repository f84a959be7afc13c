import {
  countTrials,
  runStudy,
  SCENARIO_FAMILIES,
  STUDY_POLICY_NAMES,
  type StudyResult,
} from '@shiftloop/simulation';
import { Command } from 'commander';
import { jsonOption, list, numberBetween } from '../options/parsers';
import { note, print, printable, printJson, table } from '../output/terminal';
import { BATCH_FAMILIES, chooseScenarios } from '../study/choose-scenarios';
import { onAllCores } from '../study/on-all-cores';
import { cellGrid, comparisonGrid } from '../study/study-tables';

interface Options {
  scenario?: string[];
  policy?: string[];
  seeds: number;
  firstSeed: number;
  jobs?: number;
  out: string;
  list?: boolean;
  json?: boolean;
}

export function studyCommand(): Command {
  return new Command('study')
    .description('compare policies in simulated scenarios')
    .argument('[file]', 'scenarios for your own plant (default: the published ones)')
    .option(
      '--scenario <list>',
      `scenarios, all, or the families ${[...SCENARIO_FAMILIES.keys(), 'workforce', ...BATCH_FAMILIES].join(', ')} (default: core)`,
      list,
    )
    .option('--policy <list>', `from ${STUDY_POLICY_NAMES.join(', ')}`, list)
    .option(
      '--seeds <count>',
      'episodes for each scenario and policy',
      numberBetween(1, 10_000, true),
      20,
    )
    .option('--first-seed <number>', 'seeds count up from it', numberBetween(0, 2 ** 31, true), 1)
    .option('--jobs <count>', 'threads (default: one for each core)', numberBetween(1, 256, true))
    .option('--out <directory>', 'where CSV, JSON and the HTML report go', 'shiftloop-study')
    .option('--list', 'list the scenarios, and run nothing')
    .addOption(jsonOption())
    .action(study);
}

async function study(file: string | undefined, options: Options): Promise<void> {
  const scenarios = chooseScenarios(file, options.list ? ['all'] : options.scenario);
  if (options.list)
    return print(
      table(
        ['Scenario', 'Description'],
        scenarios.map(({ id, description }) => [id, description]),
      ),
    );
  if (scenarios.length === 0 || options.policy?.length === 0)
    throw new Error('--scenario and --policy must not be empty');

  const design = {
    scenarios,
    policies: options.policy,
    seeds: Array.from({ length: options.seeds }, (_, index) => options.firstSeed + index),
  };
  const result = await onAllCores(countTrials(design), options.jobs, (run) =>
    runStudy(design, run),
  );
  if (options.json) printJson(result);
  else print(studyText(result));
  // Loaded late, because the chart library would slow down every other command's start.
  (await import('../study/write-study.js')).writeStudy(result, options.out);
  note(`Wrote CSV, JSON and report.html to ${options.out}`);
}

function studyText({ scenarios, cells, comparisons }: StudyResult): string {
  const sections = scenarios.map(({ id, description }) => {
    const grids = [
      cellGrid(cells.filter(({ scenario }) => scenario === id)),
      comparisonGrid(comparisons.filter(({ scenario }) => scenario === id)),
    ];
    const tables = grids
      .filter(({ rows }) => rows.length > 0)
      .map(({ head, rows }) => table(head, rows));
    return [printable(description ? `${id}: ${description}` : id), ...tables].join('\n\n');
  });
  return sections.join('\n\n\n');
}
