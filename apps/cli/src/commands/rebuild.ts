import { Snapshots, StateReader } from '@shiftloop/store';
import type { Command } from 'commander';
import { print, printJson, table } from '../output/terminal';
import { forEachPlant, maintenanceCommand, type MaintenanceOptions } from './for-each-plant';

export function rebuildCommand(): Command {
  return maintenanceCommand(
    'rebuild',
    'drop the stored state and fold it again from the log',
  ).action(rebuild);
}

async function rebuild(named: string[], options: MaintenanceOptions): Promise<void> {
  const plants = await forEachPlant(named, options, async (services, plant) => {
    const snapshots = services.get(Snapshots);
    await snapshots.dropAll(plant);
    const { position } = await services.get(StateReader).read(plant);
    return { plant, position, snapshots: (await snapshots.times(plant)).length };
  });
  if (options.json) printJson({ plants });
  else
    print(
      table(
        ['Plant', 'Events', 'Snapshots'],
        plants.map(({ plant, position, snapshots }) => [plant, position, snapshots]),
      ),
    );
}
