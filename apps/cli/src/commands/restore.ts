import { InvalidInput } from '@shiftloop/plant';
import { type Entry, Imports, restoreBackup } from '@shiftloop/store';
import { Command } from 'commander';
import { contentsOf, openBackup } from '../backup/backup-file';
import { readLogFile } from '../history/log-file';
import { addDatabaseOptions, type DatabaseOptions } from '../options/database-options';
import { jsonOption } from '../options/parsers';
import { print, printable, printJson } from '../output/terminal';
import { withDatabase } from '../runtime/database';
import { SYSTEM_CLOCK, withOfflineServices } from '../runtime/services';

type Options = DatabaseOptions & { json?: boolean };

export function restoreCommand(): Command {
  const command = new Command('restore')
    .description(
      'read a backup into an empty database, or an exported log into one that does not have its plant',
    )
    .argument('<file>', 'as written by backup or export, gzipped or not; - for standard input')
    .addOption(jsonOption());
  return addDatabaseOptions(command, 'kept').action(restore);
}

async function restore(file: string, options: Options): Promise<void> {
  const backup = await openBackup(file);
  if (!backup) return restoreExport(file, options);
  const summary = await withDatabase({ ...options, share: true, migrate: false }, (database) =>
    restoreBackup(database, backup),
  ).finally(() => backup.input.destroy());
  if (options.json) printJson(summary);
  else print(printable(`Restored the backup of ${summary.takenAt} (${contentsOf(summary)})`));
}

async function restoreExport(file: string, options: Options): Promise<void> {
  const batches = readLogFile(file);
  let first = await batches.next();
  while (!first.done && first.value.length === 0) first = await batches.next();
  if (first.done) throw new InvalidInput([`${file} holds no events`]);
  const head = first.value;
  const { plant } = head[0]!;
  async function* all(): AsyncGenerator<Entry[]> {
    yield head;
    yield* batches;
  }

  const position = await withDatabase({ ...options, share: true }, (database) =>
    withOfflineServices(
      database,
      SYSTEM_CLOCK,
      (services) => services.get(Imports).restore(plant, all()),
      { live: true },
    ),
  );
  if (options.json) printJson({ plant, position });
  else print(printable(`Restored ${plant}, with ${position} events`));
}
