import type { Sources } from '@shiftloop/ingest';
import type { Command } from 'commander';
import { addKafkaOptions, type KafkaOptions, kafkaSettings } from './kafka-options';
import { mappingOf, mappingOption, type MappingOptions } from './mapping-option';
import { addMqttOptions, type MqttOptions, mqttSettings } from './mqtt-options';

export interface BrokerOptions extends KafkaOptions, MqttOptions, MappingOptions {}

export function addBrokerOptions(command: Command): Command {
  return addMqttOptions(addKafkaOptions(command.addOption(mappingOption())));
}

/** The mapping's topics are read beside the input topics. */
export function brokersOf(options: BrokerOptions): Sources {
  const mapping = mappingOf(options);
  const inputTopics = [...new Set([...options.inputTopics, ...mapping.kafkaTopics])];
  const [kafka, mqtt] = [kafkaSettings({ ...options, inputTopics }), mqttSettings(options)];
  if (!kafka && mapping.kafkaTopics.length > 0)
    throw new Error(`${options.topicMapping} has rules for Kafka, which need KAFKA_BROKERS`);
  if (!mqtt && mapping.mqttFilters.length > 0)
    throw new Error(`${options.topicMapping} has rules for MQTT, which need --mqtt-url`);
  return { kafka, mqtt, mapping };
}

export function describeBrokers({ kafka, mqtt }: Sources): string {
  return [
    kafka ? `Kafka at ${kafka.brokers.join(', ')}` : 'no Kafka',
    ...(mqtt ? [`MQTT at ${mqtt.url}`] : []),
  ].join('; ');
}
