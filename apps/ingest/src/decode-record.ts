import { createHash } from 'node:crypto';
import type { KafkaRecord } from '@shiftloop/kafka';
import { binaryAttributes, decodeEvent, type Incoming } from '@shiftloop/plant';

export function decodeRecord(record: KafkaRecord, now: number): Incoming {
  const { topic, partition, offset, timestamp, key, headers, fault } = record;
  const value = record.value ?? Buffer.alloc(0);
  // A recreated topic uses its offsets again, so they alone would make new records look like old ones.
  const digest = createHash('sha256')
    .update(`${topic} ${timestamp} `)
    .update(value)
    .digest('hex')
    .slice(0, 16);
  const raw = { payload: value, attributes: binaryAttributes(headers, 'ce_') };
  const delivery = {
    origin: `kafka:${topic}/${partition}/${offset}`,
    id: `${partition}-${offset}-${digest}`,
    // When Kafka received it: this keeps the order of a backlog that is read long afterwards.
    time: timestamp > 0 ? Math.min(timestamp, now) : now,
    plant: key?.length ? key.toString() : undefined,
    onlyThisPlant: false,
  };
  return fault === undefined ? decodeEvent(raw, delivery) : { raw, delivery, reason: fault };
}
