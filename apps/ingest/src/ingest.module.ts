import { type DynamicModule, Module } from '@nestjs/common';
import { KafkaSettings } from '@shiftloop/kafka';
import { KafkaIngest } from './kafka-ingest';

@Module({})
export class IngestModule {
  static from(kafka: KafkaSettings): DynamicModule {
    return {
      module: IngestModule,
      providers: [{ provide: KafkaSettings, useValue: kafka }, KafkaIngest],
      exports: [KafkaIngest],
    };
  }
}
