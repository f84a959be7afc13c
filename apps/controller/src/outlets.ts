import { KafkaPublisher, type KafkaSettings } from '@shiftloop/kafka';
import { MqttPublisher, type MqttSettings } from '@shiftloop/mqtt';
import type { Broker, Stream } from '@shiftloop/store';

export interface Brokers {
  kafka?: KafkaSettings;
  mqtt?: MqttSettings;
}

/** One stream to one broker, on a connection of its own, so that none holds up another. */
export interface Outlet {
  broker: Broker;
  stream: Stream;
  publisher: Pick<KafkaPublisher, 'publish' | 'check' | 'close'>;
}

const STREAMS = [
  {
    stream: 'actions',
    kind: 'actions',
    contentType: 'application/cloudevents+json; charset=utf-8',
  },
  { stream: 'deadLetters', kind: 'dead-letters', contentType: 'application/json' },
] as const;

export function brokersToPublishTo({ kafka, mqtt }: Brokers): Broker[] {
  return [...(kafka ? ['kafka' as const] : []), ...(mqtt?.publishes ? ['mqtt' as const] : [])];
}

export function outletsOf({ kafka, mqtt }: Brokers): Outlet[] {
  return brokersToPublishTo({ kafka, mqtt }).flatMap((broker) =>
    STREAMS.map(({ stream, kind, contentType }) => ({
      broker,
      stream,
      publisher:
        broker === 'kafka'
          ? new KafkaPublisher(kafka!, kafka!.topics[stream], contentType)
          : new MqttPublisher(mqtt!, kind, contentType),
    })),
  );
}
