import type { Batch } from 'kafkajs';
import type { Message } from './protocol/record-batch';

export interface KafkaRecord extends Omit<Message, 'isControlRecord'> {
  topic: string;
  partition: number;
}

export function recordsOf({ topic, partition, messages }: Batch): KafkaRecord[] {
  // Their headers are a list only if our decoder has read them.
  if (messages.some(({ headers }) => !Array.isArray(headers)))
    throw new Error('the broker is too old: Shiftloop needs Kafka 2.3 or later');
  return (messages as unknown as Message[]).map(
    ({ offset, timestamp, key, value, headers, fault }) => ({
      topic,
      partition,
      offset,
      timestamp,
      key,
      value,
      headers,
      fault,
    }),
  );
}
