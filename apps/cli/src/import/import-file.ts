import { existsSync, writeFileSync } from 'node:fs';
import { parse as parsePath } from 'node:path';
import type { INestApplicationContext } from '@nestjs/common';
import { InvalidInput, type PlantDefinition, readPlant } from '@shiftloop/plant';
import { EventLog, Imports, Intake, StateReader } from '@shiftloop/store';
import {
  blankPlant,
  extendPlant,
  type ImportedTable,
  importTable,
  type MappingFlags,
  mappingOf,
  unknownIdNotes,
} from '@shiftloop/tables';
import { named, naming, readDocumentFile, readInput, readTextFile } from '../input/read-input';
import type { DatabaseOptions } from '../options/database-options';
import { note, print, printJson } from '../output/terminal';
import { withDatabase, withExistingDatabase } from '../runtime/database';
import { SYSTEM_CLOCK, withOfflineServices } from '../runtime/services';
import { stopSignal } from '../runtime/stop-signal';

interface Options extends MappingFlags, DatabaseOptions {
  plant: string;
  mapping?: string;
  dryRun?: boolean;
  skipBadRows?: boolean;
  extendPlant?: boolean;
  timeZone?: string;
  stationHours?: number;
  json?: boolean;
}

export async function importFile(file: string, options: Options): Promise<void> {
  const { plant: plantName, databaseUrl, dataDir, dryRun } = options;
  const withServices = (
    open: typeof withDatabase,
    use: (services: INestApplicationContext) => Promise<void>,
  ): Promise<void> => {
    stopSignal();
    return open({ databaseUrl, dataDir, share: true }, (database) =>
      withOfflineServices(database, SYSTEM_CLOCK, use, { live: true }),
    );
  };

  if (!existsSync(plantName) && !options.extendPlant && !/\.(ya?ml|json)$/i.test(plantName)) {
    return withServices(withExistingDatabase, async (services) => {
      const { state } = await services.get(StateReader).read(plantName);
      const imported = await read(file, options, state.definition, [...state.workers.keys()]);
      await (dryRun ? printEvents(imported) : store(services, imported, options));
    });
  }

  const { plant, imported } = await readWithPlantFile(file, options);
  if (dryRun) return printEvents(imported);
  return withServices(withDatabase, async (services) => {
    // A plant that is stored already changes only if the user asked for that.
    const isDefined = (await services.get(EventLog).find(plant.id))?.firstDefinition;
    if (!isDefined || options.extendPlant) await services.get(Intake).define(plant, 'import');
    await store(services, imported, options);
  });
}

async function readWithPlantFile(
  file: string,
  options: Options,
): Promise<{ plant: PlantDefinition; imported: ImportedTable }> {
  const { plant: path, timeZone, stationHours } = options;
  const isDraft = options.extendPlant === true && !existsSync(path);
  if (isDraft && !timeZone)
    throw new InvalidInput([`to draft ${path}, give --time-zone, such as Europe/Berlin`]);
  const definitionOf = (text: string): PlantDefinition =>
    naming(path, () => readPlant(Buffer.from(text)));
  const text = isDraft ? blankPlant(parsePath(path).name, timeZone!) : readTextFile(path);
  const plant = definitionOf(text);
  const imported = await read(file, options, plant);
  if (!options.extendPlant) return { plant, imported };

  const extended = extendPlant(text, imported, {
    isDraft,
    stationHours,
    asJson: /\.json$/i.test(path),
  });
  const extendedPlant = definitionOf(extended);
  writeFileSync(path, extended);
  note(`${isDraft ? 'Drafted' : 'Extended'} ${path}`);
  return { plant: extendedPlant, imported };
}

async function read(
  file: string,
  options: Options,
  plant: PlantDefinition,
  joined?: string[],
): Promise<ImportedTable> {
  const {
    plant: _,
    mapping,
    dryRun,
    skipBadRows,
    extendPlant: extend,
    timeZone,
    stationHours,
    json,
    databaseUrl,
    dataDir,
    ...flags
  } = options;
  const chosen =
    mapping === undefined
      ? mappingOf(flags)
      : readDocumentFile(mapping, (saved) => mappingOf(flags, saved));
  const imported = await importTable(readInput(file), chosen, {
    plant,
    joined,
    now: Date.now(),
  }).catch((error: unknown) => {
    throw named(file, error);
  });
  for (const text of [...imported.notes, ...(extend ? [] : unknownIdNotes(imported.ids))])
    note(`note: ${text}`);
  for (const problem of imported.problems)
    note(`${skipBadRows ? 'skipped' : 'error'}: ${file}: ${problem}`);
  if (imported.problems.length > 0 && !skipBadRows) {
    throw new Error(
      `nothing was imported, because of ${imported.problems.length} fault(s); --skip-bad-rows imports the other rows`,
    );
  }
  return imported;
}

function printEvents({ events }: ImportedTable): Promise<void> {
  if (events.length > 0)
    print(events.map(({ raw }) => Buffer.from(raw.payload).toString()).join('\n'));
  note(`${events.length} events; nothing was stored`);
  return Promise.resolve();
}

async function store(
  services: INestApplicationContext,
  imported: ImportedTable,
  { json }: Options,
): Promise<void> {
  const receipt = await services.get(Imports).add(imported);
  if (json)
    printJson({
      events: imported.events.length,
      ...receipt,
      problems: imported.problems,
      notes: imported.notes,
    });
  else
    print(
      `${receipt.accepted} events added, ${receipt.duplicates} known already${receipt.retracted > 0 ? `, ${receipt.retracted} retracted` : ''}`,
    );
}
