import { InvalidInput, show, startOf } from '@shiftloop/plant';
import { ManualClock } from '@shiftloop/simulation';
import { EventLog } from '@shiftloop/store';
import { Command } from 'commander';
import { readEventFile } from '../input/event-file';
import { readPlantFile, readTime } from '../input/read-input';
import { addDatabaseOptions, type DatabaseOptions } from '../options/database-options';
import { jsonOption } from '../options/parsers';
import { replayText } from '../output/replay-text';
import { print, printJson } from '../output/terminal';
import { Replay } from '../replay/replay';
import { withDatabase } from '../runtime/database';
import { withOfflineServices } from '../runtime/services';
import { stopSignal } from '../runtime/stop-signal';

interface Options extends DatabaseOptions {
  from?: string;
  until?: string;
  revisions?: boolean;
  json?: boolean;
}

export function replayCommand(): Command {
  const command = new Command('replay')
    .description(
      'run a past log through the live path on a virtual clock, with a plan for each shift',
    )
    .argument('<plant>', 'plant file, in YAML or JSON')
    .argument('<events>', 'events, as NDJSON or a JSON array; - for standard input')
    .option('--from <time>', "plan the shifts that start from here on (default: the plant's start)")
    .option('--until <time>', 'stop here (default: at the end of the shift of the last event)')
    .option('--revisions', 'also replan after events in mid-shift')
    .addOption(jsonOption());
  return addDatabaseOptions(command, 'temporary').action(replay);
}

async function replay(plantFile: string, eventFile: string, options: Options): Promise<void> {
  const plant = readPlantFile(plantFile);
  const from = Math.max(
    startOf(plant),
    options.from === undefined ? 0 : readTime('--from', options.from, plant),
  );
  const until = options.until === undefined ? undefined : readTime('--until', options.until, plant);
  if (until !== undefined && until <= from)
    throw new InvalidInput(["--until must be after --from and the plant's start"]);
  const events = readEventFile(eventFile, plant.id, startOf(plant));
  const clock = new ManualClock(startOf(plant));
  const signal = stopSignal();

  const report = await withDatabase(options, (database) =>
    withOfflineServices(database, clock, async (services) => {
      if (await services.get(EventLog).find(plant.id)) {
        throw new Error(
          `this database already holds the plant ${show(plant.id)}: replay into another --data-dir`,
        );
      }
      return new Replay(services, clock, plant, events).run(
        { from, until, revisions: options.revisions ?? false },
        signal,
      );
    }),
  );
  if (options.json) printJson(report);
  else print(replayText(report, plant));
}
