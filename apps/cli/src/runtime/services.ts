import { type DynamicModule, type INestApplicationContext, Module } from '@nestjs/common';
import { APP_FILTER, NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import {
  ApiModule,
  createAdapter,
  guardRoutes,
  isLoopback,
  ProblemFilter,
  serveDashboard,
  serveDocuments,
} from '@shiftloop/api';
import { brokersToPublishTo, ControllerModule } from '@shiftloop/controller';
import { IngestModule, type Sources } from '@shiftloop/ingest';
import { DEFAULT_TOPICS } from '@shiftloop/kafka';
import type { Clock } from '@shiftloop/plant';
import { ApiKeys, StoreModule } from '@shiftloop/store';
import type { DataSource } from 'typeorm';
import type { ServerOptions } from '../options/server-options';
import { StderrLogger } from '../output/logger';
import { VERSION } from '../package';
import { HealthController } from './health.controller';
import { MetricsController } from './metrics.controller';
import type { Role } from './roles';

export const SYSTEM_CLOCK: Clock = { now: () => Date.now() };

export interface Services extends ServerOptions, Sources {
  database: DataSource;
  clock: Clock;
  roles: readonly Role[];
  /** How many plants the controller plans at once. */
  lanes: number;
  reportDebounceMs?: number;
}

@Module({})
class RootModule {}

/** Starts any mix of the services in this process. Every mix answers the health routes and /metrics. */
export async function startServices({
  database,
  clock,
  roles,
  lanes,
  kafka,
  mqtt,
  mapping,
  ...server
}: Services): Promise<NestFastifyApplication> {
  const root: DynamicModule = {
    module: RootModule,
    controllers: [HealthController, MetricsController],
    providers: [{ provide: APP_FILTER, useClass: ProblemFilter }],
    imports: [
      StoreModule.on(database, clock, {
        brokers: brokersToPublishTo({ kafka, mqtt }),
        live: true,
        debounceMs: server.debounceMs,
        reportDebounceMs: server.reportDebounceMs,
      }),
      ...(roles.includes('ingest') ? [IngestModule.from({ kafka, mqtt, mapping })] : []),
      ...(roles.includes('controller') ? [ControllerModule.with({ lanes }, { kafka, mqtt })] : []),
      ...(roles.includes('api') ? [ApiModule] : []),
    ],
  };
  const options = {
    logger: new StderrLogger(server.logFormat),
    bodyParser: false,
    abortOnError: false,
  };
  const app = await NestFactory.create<NestFastifyApplication>(root, createAdapter(), options);
  guardRoutes(app, server);
  if (roles.includes('api')) {
    serveDocuments(app, VERSION, kafka?.topics ?? DEFAULT_TOPICS);
    serveDashboard(app);
  }
  try {
    const { isEmpty } = await app.get(ApiKeys).ring();
    if (isEmpty && roles.includes('api') && !isLoopback(server.host))
      throw new Error(
        `beyond loopback the API needs keys, and there are none: run shiftloop keys create --scope admin, or leave out --host`,
      );
    await app.listen(server.port, server.host);
  } catch (error) {
    await app.close();
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    throw new Error(`port ${server.port} is in use: choose another with --port`, { cause: error });
  }
  return app;
}

/** The store and the controller for a command that drives them itself. Nothing is published. */
export async function withOfflineServices<T>(
  database: DataSource,
  clock: Clock,
  use: (services: INestApplicationContext) => Promise<T>,
  { live = false } = {},
): Promise<T> {
  const imports = [
    StoreModule.on(database, clock, { brokers: [], live, debounceMs: 0 }),
    ControllerModule.with({ lanes: 0 }),
  ];
  const services = await NestFactory.createApplicationContext(
    { module: RootModule, imports },
    { logger: new StderrLogger(), abortOnError: false },
  );
  return use(services).finally(() => services.close());
}
