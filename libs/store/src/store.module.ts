import { type DynamicModule, Module } from '@nestjs/common';
import { Clock } from '@shiftloop/plant';
import { DataSource } from 'typeorm';
import { DeadLetters } from './dead-letters/dead-letters';
import { EventLog } from './log/event-log';
import { Imports } from './log/imports';
import { Intake } from './log/intake';
import { LogTail } from './log/log-tail';
import { PlanHistory } from './log/plan-history';
import { Outbox } from './outbox/outbox';
import { PlanningQueue } from './planning/planning-queue';
import { StoreSettings } from './settings';
import { Anomalies } from './state/anomalies';
import { Snapshots } from './state/snapshots';
import { StateReader } from './state/state-reader';
import { Suppositions } from './state/suppositions';

@Module({})
export class StoreModule {
  /** The caller opens the database and closes it. */
  static on(database: DataSource, clock: Clock, settings: StoreSettings): DynamicModule {
    const providers = [
      { provide: DataSource, useValue: database },
      { provide: Clock, useValue: clock },
      { provide: StoreSettings, useValue: settings },
      ...[
        Anomalies,
        DeadLetters,
        EventLog,
        Imports,
        Intake,
        LogTail,
        Outbox,
        PlanHistory,
        PlanningQueue,
        Snapshots,
        StateReader,
        Suppositions,
      ],
    ];
    return { module: StoreModule, global: true, providers, exports: providers };
  }
}
