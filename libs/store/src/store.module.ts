import { type DynamicModule, Module } from '@nestjs/common';
import { Clock } from '@shiftloop/plant';
import { Registry } from 'prom-client';
import { DataSource } from 'typeorm';
import { DeadLetters } from './dead-letters/dead-letters';
import { Erasures } from './erasure/erasures';
import { ApiKeys } from './keys/api-keys';
import { EventLog } from './log/event-log';
import { Imports } from './log/imports';
import { Intake } from './log/intake';
import { LogTail } from './log/log-tail';
import { PlanHistory } from './log/plan-history';
import { Outbox } from './outbox/outbox';
import { PlanningQueue } from './planning/planning-queue';
import { StoreSettings } from './settings';
import { MqttSessions } from './sources/mqtt-sessions';
import { SourceHistory } from './sources/source-history';
import { Anomalies } from './state/anomalies';
import { HeadStart } from './state/head-start';
import { Snapshots } from './state/snapshots';
import { StateReader } from './state/state-reader';
import { Suppositions } from './state/suppositions';
import { StoreMetrics } from './store-metrics';

@Module({})
export class StoreModule {
  /** The caller opens the database and closes it. */
  static on(database: DataSource, clock: Clock, settings: StoreSettings): DynamicModule {
    const providers = [
      { provide: DataSource, useValue: database },
      { provide: Clock, useValue: clock },
      { provide: StoreSettings, useValue: settings },
      { provide: Registry, useValue: new Registry() },
      ...[
        Anomalies,
        ApiKeys,
        DeadLetters,
        Erasures,
        EventLog,
        HeadStart,
        Imports,
        Intake,
        LogTail,
        MqttSessions,
        Outbox,
        PlanHistory,
        PlanningQueue,
        Snapshots,
        SourceHistory,
        StateReader,
        StoreMetrics,
        Suppositions,
      ],
    ];
    return { module: StoreModule, global: true, providers, exports: providers };
  }
}
