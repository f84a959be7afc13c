import { createWriteStream } from 'node:fs';
import { extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { INestApplicationContext } from '@nestjs/common';
import { InvalidInput, type Plan, viewState } from '@shiftloop/plant';
import { EventLog, StateReader } from '@shiftloop/store';
import { planRows, type Rows, skillRows, toCsv, toXlsx } from '@shiftloop/tables';
import { Command, Option } from 'commander';
import { exportLine } from '../history/log-file';
import { addDatabaseOptions, type DatabaseOptions } from '../options/database-options';
import { withExistingDatabase } from '../runtime/database';
import { SYSTEM_CLOCK, withOfflineServices } from '../runtime/services';

interface Options extends DatabaseOptions {
  what: 'log' | 'plans' | 'skills';
  format?: 'ndjson' | 'csv' | 'xlsx';
  out?: string;
}

const BATCH = 500;

export function exportCommand(): Command {
  const command = new Command('export')
    .description("write a plant's log, plans or skill matrix")
    .argument('<plant>', "the plant's id")
    .addOption(new Option('--what <part>').choices(['log', 'plans', 'skills']).default('log'))
    .addOption(
      new Option(
        '--format <format>',
        'default: ndjson for the log; else by the name of --out, or csv',
      ).choices(['ndjson', 'csv', 'xlsx']),
    )
    .option('--out <file>', 'default: standard output');
  return addDatabaseOptions(command, 'kept').action(exportPlant);
}

async function exportPlant(plant: string, options: Options): Promise<void> {
  const { what, out } = options;
  const format =
    options.format ??
    (what === 'log' ? 'ndjson' : extname(out ?? '').toLowerCase() === '.xlsx' ? 'xlsx' : 'csv');
  if ((what === 'log') !== (format === 'ndjson'))
    throw new InvalidInput(['the log is written as ndjson, and plans and skills as csv or xlsx']);
  if (format === 'xlsx' && out === undefined && process.stdout.isTTY)
    throw new InvalidInput(['give --out for an xlsx file']);

  await withExistingDatabase(options, (database) =>
    withOfflineServices(database, SYSTEM_CLOCK, async (services) => {
      const log = services.get(EventLog);
      const { position } = await log.head(plant);
      async function* content(): AsyncGenerator<string | Buffer> {
        if (what === 'log')
          for await (const rows of log.rows(plant, position, BATCH))
            yield rows.map((row) => exportLine(plant, row)).join('');
        // Excel reads a CSV file as UTF-8 only after a byte-order mark.
        else if (format === 'csv')
          yield (out === undefined ? '' : '\uFEFF') + toCsv(await tableOf(services, plant, what));
        else yield await toXlsx(await tableOf(services, plant, what));
      }
      await (out === undefined
        ? pipeline(content(), process.stdout, { end: false })
        : pipeline(content(), createWriteStream(out)));
    }),
  );
}

async function tableOf(
  services: INestApplicationContext,
  plant: string,
  what: 'plans' | 'skills',
): Promise<Rows> {
  const { state, position } = await services.get(StateReader).read(plant);
  if (what === 'skills') return skillRows(viewState(state, position), state.definition);
  const plans: Plan[] = [];
  for await (const { data } of services.get(EventLog).plans(plant))
    plans.push({ ...data, outlook: [] });
  return planRows(plans, state.definition);
}
