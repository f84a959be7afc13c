import { type DynamicModule, Module } from '@nestjs/common';
import { OutboxRelay, OUTLETS } from './outbox-relay';
import { type Brokers, outletsOf } from './outlets';
import { PlanMetrics } from './plan-metrics';
import { ReferenceKeeper } from './reference-keeper';
import { Replanner } from './replanner';
import { Scheduler } from './scheduler';
import { ControllerSettings } from './settings';

@Module({})
export class ControllerModule {
  static with(settings: ControllerSettings, brokers: Brokers = {}): DynamicModule {
    const providers = [
      { provide: ControllerSettings, useValue: settings },
      PlanMetrics,
      ReferenceKeeper,
      Replanner,
      Scheduler,
      { provide: OUTLETS, useValue: outletsOf(brokers) },
      OutboxRelay,
    ];
    return { module: ControllerModule, providers, exports: providers };
  }
}
