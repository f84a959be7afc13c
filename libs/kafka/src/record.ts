import type { Batch, IHeaders } from 'kafkajs';

export interface KafkaRecord {
  topic: string;
  partition: number;
  offset: string;
  timestamp: number;
  key?: Buffer;
  value?: Buffer;
  headers: [string, string][];
}

export function recordsOf({ topic, partition, messages }: Batch): KafkaRecord[] {
  return messages.map(({ offset, timestamp, key, value, headers }) => ({
    topic,
    partition,
    offset,
    timestamp: Number(timestamp),
    key: key ?? undefined,
    value: value ?? undefined,
    headers: flatten(headers),
  }));
}

function flatten(headers: IHeaders = {}): [string, string][] {
  return Object.entries(headers).flatMap(([name, value]) => {
    const last = Array.isArray(value) ? value.at(-1) : value;
    return last ? [[name, last.toString()] satisfies [string, string]] : [];
  });
}
