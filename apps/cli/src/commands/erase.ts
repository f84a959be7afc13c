import { InvalidInput, show } from '@shiftloop/plant';
import { Erasures } from '@shiftloop/store';
import { Command } from 'commander';
import { addDatabaseOptions, type DatabaseOptions } from '../options/database-options';
import { jsonOption } from '../options/parsers';
import { print, printable, printJson } from '../output/terminal';
import { forEachPlant } from './for-each-plant';

export function eraseCommand(): Command {
  const command = new Command('erase')
    .description("erase a worker's name for good; the id and the history stay")
    .argument('<plant>', "the plant's id")
    .argument('<worker>', "the worker's id")
    .addOption(jsonOption());
  return addDatabaseOptions(command, 'kept').action(erase);
}

async function erase(
  plant: string,
  worker: string,
  options: DatabaseOptions & { json?: boolean },
): Promise<void> {
  const [erased] = await forEachPlant([plant], options, (services) =>
    services.get(Erasures).eraseName(plant, worker, 'command line'),
  );
  if (!erased) throw new InvalidInput([`plant ${show(plant)} has no worker ${show(worker)}`]);
  if (options.json) return printJson(erased);
  print(
    printable(
      `Erased the name of ${worker} from ${erased.events} event(s) and ${erased.deadLetters} dead letter(s)`,
    ),
  );
}
