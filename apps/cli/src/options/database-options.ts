import { type Command, Option } from 'commander';
import { setting } from './parsers';

export interface DatabaseOptions {
  databaseUrl?: string;
  /** Undefined: a temporary directory. */
  dataDir?: string;
  /** For a command that may run beside a service, and so uses its embedded Postgres. */
  share?: boolean;
  /** False: leave the schema as it is. */
  migrate?: boolean;
}

export function addDatabaseOptions(command: Command, keep: 'kept' | 'temporary'): Command {
  const dataDir = setting(
    '--data-dir <path>',
    `where the embedded Postgres keeps its data${keep === 'kept' ? '' : ' (default: a temporary directory)'}`,
  );
  return command
    .addOption(
      new Option('--database-url <url>', 'Postgres to use instead of the embedded one').env(
        'DATABASE_URL',
      ),
    )
    .addOption(keep === 'kept' ? dataDir.default('.shiftloop') : dataDir)
    .hook('preAction', () => {
      // A flag outranks the environment.
      const fromFlag = (name: string): boolean => command.getOptionValueSource(name) === 'cli';
      if (fromFlag('dataDir') && fromFlag('databaseUrl'))
        throw new Error('give either --data-dir or --database-url');
      if (fromFlag('dataDir')) command.setOptionValue('databaseUrl', undefined);
    });
}
