import type { Writable } from 'node:stream';
import { InvalidInput } from '@shiftloop/plant';
import { type BackupSummary, writeBackup } from '@shiftloop/store';
import { Command } from 'commander';
import { contentsOf, writeWhole } from '../backup/backup-file';
import { addDatabaseOptions, type DatabaseOptions } from '../options/database-options';
import { jsonOption } from '../options/parsers';
import { note, print, printable, printJson } from '../output/terminal';
import { VERSION } from '../package';
import { withExistingDatabase } from '../runtime/database';
import { stopSignal } from '../runtime/stop-signal';

export function backupCommand(): Command {
  const command = new Command('backup')
    .description('write the whole database to a file, while the services run')
    .argument('<file>', 'for restore to read; - for standard output')
    .addOption(jsonOption());
  return addDatabaseOptions(command, 'kept').action(backup);
}

async function backup(file: string, options: DatabaseOptions & { json?: boolean }): Promise<void> {
  if (file === '-' && (options.json || process.stdout.isTTY))
    throw new InvalidInput([
      'with -, send standard output to a file or pipe, and leave out --json',
    ]);
  const signal = stopSignal();
  const write = (output: Writable): Promise<BackupSummary> =>
    // A backup before an upgrade must not be the upgrade.
    withExistingDatabase({ ...options, migrate: false }, (database) =>
      writeBackup(database, output, { release: VERSION, signal }),
    ).catch((error: unknown) => {
      throw signal.aborted ? new Error('interrupted') : error;
    });

  if (file === '-') return note(`Backed up (${contentsOf(await write(process.stdout))})`);
  const summary = await writeWhole(file, write);
  if (options.json) printJson(summary);
  else print(printable(`Backed up to ${file} (${contentsOf(summary)})`));
}
