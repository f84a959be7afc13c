import { Logger } from '@nestjs/common';
import { Intake } from '@shiftloop/store';
import { Command } from 'commander';
import { readFolder, storeFolder } from '../init/load-folder';
import {
  addBrokerOptions,
  type BrokerOptions,
  brokersOf,
  describeBrokers,
} from '../options/broker-options';
import { addDatabaseOptions, type DatabaseOptions } from '../options/database-options';
import { listFrom, numberBetween, setting } from '../options/parsers';
import { addServerOptions, type ServerOptions } from '../options/server-options';
import { strayVariables } from '../options/stray-variables';
import { withDatabase } from '../runtime/database';
import { type Role, ROLES } from '../runtime/roles';
import { startServices, SYSTEM_CLOCK, withOfflineServices } from '../runtime/services';
import { stopped, stopSignal } from '../runtime/stop-signal';

interface Options extends DatabaseOptions, BrokerOptions, ServerOptions {
  role: Role[];
  lanes: number;
  load?: string;
}

/** Under the 30 seconds after which Kubernetes kills a process. */
const DRAIN_MS = 25_000;

export function serveCommand(): Command {
  const command = new Command('serve')
    .description('run the services')
    .addOption(
      setting('--role <list>', 'services to run')
        .argParser(listFrom(ROLES))
        .default(ROLES, ROLES.join(',')),
    )
    .addOption(
      setting('--lanes <number>', 'plants that the controller plans at once')
        .argParser(numberBetween(1, 4, true))
        .default(2),
    )
    .option(
      '--load <folder>',
      'define the plant in its plant.yaml, and add the events in its events.jsonl',
    );
  return addBrokerOptions(addDatabaseOptions(addServerOptions(command), 'kept')).action(serve);
}

async function serve(options: Options, command: Command): Promise<void> {
  const brokers = brokersOf(options);
  if (!brokers.kafka && !brokers.mqtt && options.role.every((role) => role === 'ingest'))
    throw new Error('the ingest role needs KAFKA_BROKERS or --mqtt-url');
  const folder = options.load === undefined ? undefined : await readFolder(options.load);
  const signal = stopSignal();
  await withDatabase(options, async (database) => {
    if (folder)
      await withOfflineServices(
        database,
        SYSTEM_CLOCK,
        (services) => storeFolder(services.get(Intake), folder),
        { live: true },
      );
    const app = await startServices({
      ...options,
      database,
      clock: SYSTEM_CLOCK,
      roles: options.role,
      ...brokers,
      logFormat: options.logFormat ?? (process.stderr.isTTY ? 'text' : 'json'),
    });
    const logger = new Logger('Shiftloop');
    for (const warning of strayVariables(command.parent!)) logger.warn(warning);
    const where = options.databaseUrl ? 'DATABASE_URL' : options.dataDir;
    logger.log(
      `Listening on ${await app.getUrl()} as ${options.role.join(', ')}; data in ${where}; ${describeBrokers(brokers)}`,
    );
    await stopped(signal);
    // Nothing is lost by it: what was not committed was not acknowledged either.
    setTimeout(() => {
      logger.error('Stopping took too long, so work under way is abandoned');
      process.exit(1);
    }, DRAIN_MS).unref();
    await app.close();
  });
}
