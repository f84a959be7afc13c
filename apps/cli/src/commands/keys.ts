import { InvalidInput, kinds } from '@shiftloop/plant';
import { type ApiKey, ApiKeys, type Scope, SCOPES } from '@shiftloop/store';
import { Command, InvalidArgumentError, Option } from 'commander';
import { addDatabaseOptions, type DatabaseOptions } from '../options/database-options';
import { jsonOption, listFrom } from '../options/parsers';
import { note, print, printable, printJson, table } from '../output/terminal';
import { withDatabase, withExistingDatabase } from '../runtime/database';
import { SYSTEM_CLOCK } from '../runtime/services';

type Options = DatabaseOptions & { json?: boolean };

export function keysCommand(): Command {
  const creation = new Command('create')
    .description('make a key and print it, this once. From then on every request needs one')
    .argument('[name]', 'who or what it is for', 'unnamed')
    .addOption(
      new Option('--scope <list>', `from ${SCOPES.join(', ')}; admin includes the others`)
        .argParser((text, earlier: Scope[] = []) => [...earlier, ...listFrom(SCOPES)(text)])
        .makeOptionMandatory(),
    )
    .option('--plant <id>', 'limit it to this plant; may be repeated (default: all)', addPlant)
    .action(create);
  const listing = new Command('list')
    .description('list the keys, without their secrets')
    .action(listKeys);
  const revocation = new Command('revoke')
    .description('end a key at once')
    .argument('<id>')
    .action(revoke);
  const command = new Command('keys').description('manage API keys');
  for (const one of [creation, listing, revocation])
    command.addCommand(addDatabaseOptions(one.addOption(jsonOption()), 'kept'));
  return command;
}

function addPlant(id: string, earlier: string[] = []): string[] {
  const complaint = kinds.identifier.complaint(id);
  if (complaint) throw new InvalidArgumentError(`It ${complaint}.`);
  return [...earlier, id];
}

async function create(
  name: string,
  options: Options & { scope: Scope[]; plant?: string[] },
): Promise<void> {
  const complaint = kinds.identifier.complaint(name);
  if (complaint) throw new InvalidInput([`the name ${complaint}`]);
  const grant = { name, scopes: [...new Set(options.scope)], plants: options.plant ?? null };
  const made = await withDatabase({ ...options, share: true }, (database) =>
    new ApiKeys(database, SYSTEM_CLOCK).create(grant),
  );
  if (options.json) return printJson(made);
  note(`Made the key ${made.id}. Keep it now: only its hash is stored.`);
  print(made.key);
}

async function listKeys(options: Options): Promise<void> {
  const { all } = await withExistingDatabase(options, (database) =>
    new ApiKeys(database, SYSTEM_CLOCK).ring(),
  );
  if (options.json) return printJson(all);
  const row = ({ id, name, scopes, plants, createdAt, revokedAt }: ApiKey): string[] => [
    id,
    name,
    scopes.join(', '),
    plants?.join(', ') ?? '(all)',
    ...[createdAt, revokedAt].map((time) => time?.toISOString().slice(0, 10) ?? ''),
  ];
  print(table(['Id', 'Name', 'Scopes', 'Plants', 'Made', 'Revoked'], all.map(row)));
}

async function revoke(id: string, options: Options): Promise<void> {
  await withExistingDatabase(options, (database) => new ApiKeys(database, SYSTEM_CLOCK).revoke(id));
  if (options.json) printJson({ id, revoked: true });
  else print(printable(`Revoked ${id}`));
}
