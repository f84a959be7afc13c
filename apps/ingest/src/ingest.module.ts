import { type DynamicModule, Module } from '@nestjs/common';
import { KafkaSettings } from '@shiftloop/kafka';
import { TopicMapping } from '@shiftloop/mapping';
import { MqttSettings } from '@shiftloop/mqtt';
import { ChangeIntake } from './change-intake';
import { KafkaIngest } from './kafka-ingest';
import { MqttIngest } from './mqtt-ingest';

export interface Sources {
  kafka?: KafkaSettings;
  mqtt?: MqttSettings;
  mapping?: TopicMapping;
}

@Module({})
export class IngestModule {
  static from({ kafka, mqtt, mapping = TopicMapping.NONE }: Sources): DynamicModule {
    const providers = [
      { provide: TopicMapping, useValue: mapping },
      ChangeIntake,
      ...(kafka ? [{ provide: KafkaSettings, useValue: kafka }, KafkaIngest] : []),
      ...(mqtt ? [{ provide: MqttSettings, useValue: mqtt }, MqttIngest] : []),
    ];
    return { module: IngestModule, providers, exports: providers };
  }
}
