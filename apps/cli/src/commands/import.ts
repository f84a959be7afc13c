import { DURATION_UNITS, IMPORT_KINDS } from '@shiftloop/tables';
import { Command, Option } from 'commander';
import { importFile } from '../import/import-file';
import { addDatabaseOptions } from '../options/database-options';
import { encodingOption, jsonOption, numberBetween } from '../options/parsers';

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function importCommand(): Command {
  const command = new Command('import')
    .description('turn a table into events')
    .argument('<file>', 'CSV, TSV, xlsx, JSON or NDJSON, gzipped or not; - for standard input')
    .requiredOption('--plant <plant>', "a stored plant's id, or a plant file")
    .option('--as <kinds>', `one or more of ${IMPORT_KINDS.join(', ')}`)
    .option(
      '--map <field=column>',
      'a column for a field, or text with {columns} in it; repeatable',
      repeated,
    )
    .option('--set <field=value>', 'a constant for a field; repeatable', repeated)
    .option(
      '--where <condition>',
      'keep only rows with column=a|b, or column!=a|b; repeatable',
      repeated,
    )
    .option('--sheet <name>', 'repeatable (default: every sheet that has the columns)', repeated)
    .option('--mapping <file>', 'a saved mapping, in YAML or JSON')
    .option('--dry-run', 'print the events as NDJSON, and store nothing')
    .option('--skip-bad-rows', 'import the good rows even if others are bad')
    .option(
      '--extend-plant',
      'add the workers, skills, machines and materials that are found to the plant file, or draft it',
    )
    .option('--time-zone <zone>', 'of a drafted plant')
    .option(
      '--station-hours <hours>',
      'with --extend-plant: each new skill is a station to be staffed for this long in a period',
      numberBetween(0, 1e6),
    )
    .addOption(jsonOption())
    .optionsGroup('What the file does not say:')
    .addOption(encodingOption())
    .option('--separator <character>', 'or tab')
    .addOption(new Option('--decimal <mark>').choices(['point', 'comma']))
    .addOption(new Option('--date-order <order>').choices(['dmy', 'mdy', 'ymd']))
    .addOption(new Option('--duration-unit <unit>').choices(Object.keys(DURATION_UNITS)))
    .option('--end-exclusive', 'an end given as a date excludes that day')
    .addOption(
      new Option('--period <span>', 'what one date of a forecast stands for').choices([
        'day',
        'week',
        'month',
      ]),
    )
    .option('--notice-days <days>', 'how long beforehand a row was known', numberBetween(0, 3660))
    .option(
      '--scale <scale>',
      'of a skill matrix: marks, 0-4, iluo, named, level, or pairs such as 1=0.3,2=0.7',
    )
    .option('--absent <marks>', 'the marks of an attendance grid that mean absent')
    .optionsGroup('Database:');
  return addDatabaseOptions(command, 'kept').action(importFile);
}
