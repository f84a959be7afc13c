import type { INestApplicationContext } from '@nestjs/common';
import { EventLog } from '@shiftloop/store';
import { Command } from 'commander';
import { addDatabaseOptions, type DatabaseOptions } from '../options/database-options';
import { jsonOption } from '../options/parsers';
import { withExistingDatabase } from '../runtime/database';
import { SYSTEM_CLOCK, withOfflineServices } from '../runtime/services';
import { stopSignal } from '../runtime/stop-signal';

export interface MaintenanceOptions extends DatabaseOptions {
  json?: boolean;
}

export function maintenanceCommand(name: string, description: string): Command {
  const command = new Command(name)
    .description(description)
    .argument('[plants...]', 'plant ids (default: all)')
    .addOption(jsonOption());
  return addDatabaseOptions(command, 'kept');
}

export function forEachPlant<T>(
  named: string[],
  options: DatabaseOptions,
  work: (services: INestApplicationContext, plant: string) => Promise<T>,
): Promise<T[]> {
  const signal = stopSignal();
  return withExistingDatabase(options, (database) =>
    withOfflineServices(database, SYSTEM_CLOCK, async (services) => {
      const defined = (await services.get(EventLog).plants()).filter(
        ({ firstDefinition }) => firstDefinition !== null,
      );
      const results: T[] = [];
      for (const plant of named.length > 0 ? named : defined.map(({ id }) => id)) {
        if (signal.aborted) throw new Error('interrupted');
        results.push(await work(services, plant));
      }
      return results;
    }),
  );
}
