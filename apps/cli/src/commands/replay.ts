import { show, startOf } from '@shiftloop/plant';
import { ManualClock } from '@shiftloop/simulation';
import { EventLog } from '@shiftloop/store';
import { Command } from 'commander';
import {
  addHistoryOptions,
  type History,
  type HistoryOptions,
  rangeOf,
  withHistory,
} from '../history/history';
import { addDatabaseOptions, type DatabaseOptions } from '../options/database-options';
import { jsonOption, numberBetween } from '../options/parsers';
import { replayText } from '../output/replay-text';
import { note, print, printJson } from '../output/terminal';
import { Replay, REPLAY_ORIGIN } from '../replay/replay';
import { withDatabase } from '../runtime/database';
import { withOfflineServices } from '../runtime/services';
import { stopSignal } from '../runtime/stop-signal';

interface Options extends DatabaseOptions, HistoryOptions {
  revisions?: boolean;
  speed?: number;
  resume?: boolean;
  json?: boolean;
}

export function replayCommand(): Command {
  const command = new Command('replay').description(
    'run a past log through the live path on a virtual clock, with a plan for each shift',
  );
  addHistoryOptions(command)
    .option('--revisions', 'also replan after events in mid-shift')
    .option(
      '--speed <factor>',
      'pace it: plant seconds in a real second',
      numberBetween(0.001, 1e9),
    )
    .option('--resume', 'go on with an interrupted replay in the same database')
    .addOption(jsonOption());
  return addDatabaseOptions(command, 'temporary').action(replay);
}

function replay(plantName: string, eventFile: string | undefined, options: Options): Promise<void> {
  const signal = stopSignal();
  return withHistory(plantName, eventFile, options, async (history) => {
    const { plant } = history;
    const settings = {
      ...rangeOf(plant, options),
      revisions: options.revisions ?? false,
      speed: options.speed,
    };
    const clock = new ManualClock(startOf(plant));
    const report = await withDatabase(await targetOf(history, options), async (database) => {
      const origin = await new EventLog(database).originOf(plant.id);
      if (origin !== undefined && !(origin === REPLAY_ORIGIN && options.resume)) {
        const advice = origin === REPLAY_ORIGIN ? 'give --resume, or replay' : 'replay';
        throw new Error(
          `this database already holds the plant ${show(plant.id)}: ${advice} into another --data-dir`,
        );
      }
      return withOfflineServices(database, clock, (services) =>
        new Replay(services, clock, history, signal).run(settings),
      );
    });
    if (options.json) printJson(report);
    else print(replayText(report, plant));
  });
}

/** A DATABASE_URL that holds the live plant is where the services are, and no place for its replay. */
async function targetOf({ plant }: History, options: DatabaseOptions): Promise<DatabaseOptions> {
  if (!options.databaseUrl) return options;
  const origin = await withDatabase(options, (database) =>
    new EventLog(database).originOf(plant.id),
  );
  if (origin === undefined || origin === REPLAY_ORIGIN) return options;
  note(
    `note: DATABASE_URL holds the live plant ${show(plant.id)}, so the replay goes to a temporary database`,
  );
  return {};
}
