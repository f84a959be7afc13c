import { computeReference, Planner, SolverThread, usesReference } from '@shiftloop/planning';
import { POLICIES, type Policy, startOf, stateAt, viewAnomalies } from '@shiftloop/plant';
import { Command, Option } from 'commander';
import { MemoryLog } from '../input/event-file';
import { readPlantFile, readTime } from '../input/read-input';
import { encodingOption, jsonOption } from '../options/parsers';
import { planText } from '../output/plan-text';
import { localTime, note, print, printJson } from '../output/terminal';

interface Options {
  at?: string;
  policy?: Policy;
  encoding?: string;
  json?: boolean;
}

const MOST_WARNINGS = 20;

export function planCommand(): Command {
  return new Command('plan')
    .description('make one plan, with no database')
    .argument('<plant>', 'plant file, in YAML or JSON')
    .argument('[events]', 'events, as NDJSON or a JSON array; - for standard input')
    .option('--at <time>', "the time to plan at (default: the plant's start)")
    .addOption(new Option('--policy <name>', "instead of the plant's own").choices(POLICIES))
    .addOption(encodingOption())
    .addOption(jsonOption())
    .action(plan);
}

async function plan(
  plantFile: string,
  eventFile: string | undefined,
  options: Options,
): Promise<void> {
  const { encoding } = options;
  const plant = readPlantFile(plantFile, encoding);
  const at = options.at === undefined ? startOf(plant) : readTime('--at', options.at, plant);
  const log =
    eventFile === undefined
      ? []
      : await MemoryLog.of({ path: eventFile, plant: plant.id, defaultTime: at, encoding });
  const state = stateAt(plant, log, at);

  const anomalies = viewAnomalies(state);
  for (const { position, reason } of anomalies.slice(0, MOST_WARNINGS))
    note(`warning: ${log[position - 1]!.origin}: ${reason}`);
  if (anomalies.length > MOST_WARNINGS)
    note(`warning: and ${anomalies.length - MOST_WARNINGS} more anomalies`);
  const later = log.filter(({ time }) => time > at).length;
  if (later > 0)
    note(
      `note: ${later} event(s) after ${localTime(at, plant.timeZone)} are left out; --at plans at a later time`,
    );

  const thread = new SolverThread();
  try {
    await thread.start();
    if (usesReference(plant)) {
      if (!plant.control.reference?.batches)
        note('note: computing the reference schedule first, which can take minutes');
      state.reference = await computeReference(state, thread);
    }
    const result = await new Planner(thread).plan(state, {
      position: log.length,
      revision: 1,
      policy: options.policy,
    });
    if (options.json) printJson(result);
    else print(planText(result, plant));
  } finally {
    await thread.close();
  }
}
