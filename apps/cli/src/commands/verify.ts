import type { Command } from 'commander';
import { print, printable, printJson, table } from '../output/terminal';
import { verifyPlant } from '../verify/verify-plant';
import { forEachPlant, maintenanceCommand, type MaintenanceOptions } from './for-each-plant';

export function verifyCommand(): Command {
  return maintenanceCommand(
    'verify',
    'check the log, the stored state and every plan; exits with 1 on a fault',
  ).action(verify);
}

async function verify(named: string[], options: MaintenanceOptions): Promise<void> {
  const plants = await forEachPlant(named, options, verifyPlant);
  const ok = plants.every(({ faults }) => faults.length === 0);
  if (!ok) process.exitCode = 1;
  if (options.json) return printJson({ ok, plants });

  const rows = plants.map(({ plant, position, snapshots, plans, faults }) => [
    plant,
    position,
    snapshots,
    plans,
    faults.length === 0 ? 'ok' : 'FAULTY',
  ]);
  print(table(['Plant', 'Events', 'Snapshots', 'Plans', 'Result'], rows));
  for (const { plant, faults } of plants)
    for (const fault of faults) print(printable(`${plant}: ${fault}`));
}
