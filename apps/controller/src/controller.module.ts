import { type DynamicModule, Module } from '@nestjs/common';
import { KafkaSettings } from '@shiftloop/kafka';
import { OutboxRelay } from './outbox-relay';
import { PlanMetrics } from './plan-metrics';
import { ReferenceKeeper } from './reference-keeper';
import { Replanner } from './replanner';
import { Scheduler } from './scheduler';
import { ControllerSettings } from './settings';

@Module({})
export class ControllerModule {
  static with(settings: ControllerSettings, kafka?: KafkaSettings): DynamicModule {
    const providers = [
      { provide: ControllerSettings, useValue: settings },
      PlanMetrics,
      ReferenceKeeper,
      Replanner,
      Scheduler,
      ...(kafka ? [{ provide: KafkaSettings, useValue: kafka }, OutboxRelay] : []),
    ];
    return { module: ControllerModule, providers, exports: providers };
  }
}
