import { OfflinePlant, type PlanFor } from '@shiftloop/library';
import { usesReference } from '@shiftloop/planning';
import { type PlantState, POLICIES, type Policy, startOf } from '@shiftloop/plant';
import { type Command, Option } from 'commander';
import { encodingOption, jsonOption } from '../options/parsers';
import { localTime, note } from '../output/terminal';
import { MemoryLog } from './event-file';
import { readPlantFile, readTime } from './read-input';

export interface PlanningOptions {
  at?: string;
  policy?: Policy;
  encoding?: string;
  json?: boolean;
}

const MOST_WARNINGS = 20;

export function addPlanningOptions(command: Command): Command {
  return command
    .argument('<plant>', 'plant file, in YAML or JSON')
    .argument('[events]', 'events, as NDJSON or a JSON array; - for standard input')
    .option('--at <time>', "the time to plan at (default: the plant's start)")
    .addOption(new Option('--policy <name>', "instead of the plant's own").choices(POLICIES))
    .addOption(encodingOption())
    .addOption(jsonOption());
}

/** Gives `use` the state that two files describe, and a way to plan it with no database. */
export async function withPlanner(
  plantFile: string,
  eventFile: string | undefined,
  options: PlanningOptions,
  use: (state: PlantState, plan: PlanFor) => Promise<void>,
): Promise<void> {
  const { encoding } = options;
  const plant = readPlantFile(plantFile, encoding);
  const at = options.at === undefined ? startOf(plant) : readTime('--at', options.at, plant);
  const log =
    eventFile === undefined
      ? []
      : await MemoryLog.of({ path: eventFile, plant: plant.id, defaultTime: at, encoding });
  const offline = new OfflinePlant(plant, log, at);

  const { state, anomalies, later } = offline;
  for (const { position, reason } of anomalies.slice(0, MOST_WARNINGS))
    note(`warning: ${log[position - 1]!.origin}: ${reason}`);
  if (anomalies.length > MOST_WARNINGS)
    note(`warning: and ${anomalies.length - MOST_WARNINGS} more anomalies`);
  if (later > 0)
    note(
      `note: ${later} event(s) after ${localTime(at, plant.timeZone)} are left out; --at plans at a later time`,
    );

  if (usesReference(plant) && !plant.control.reference?.batches)
    note('note: computing the reference schedule first, which can take minutes');
  await offline.withPlanner(options.policy, (plan) => use(state, plan));
}
