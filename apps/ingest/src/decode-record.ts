import { createHash } from 'node:crypto';
import type { KafkaRecord } from '@shiftloop/kafka';
import { binaryAttributes, decodeEvent, type Delivery, type Incoming } from '@shiftloop/plant';

const NOTHING = Buffer.alloc(0);

export function decodeRecord(record: KafkaRecord, now: number): Incoming {
  const { value, headers, fault } = record;
  const raw = { payload: value ?? NOTHING, attributes: binaryAttributes(headers, 'ce_') };
  const delivery = new KafkaDelivery(record, now);
  return fault === undefined ? decodeEvent(raw, delivery) : { raw, delivery, reason: fault };
}

class KafkaDelivery implements Delivery {
  readonly origin: string;
  readonly time: number;
  readonly plant?: string;
  readonly onlyThisPlant = false;

  constructor(
    private readonly record: KafkaRecord,
    now: number,
  ) {
    const { topic, partition, offset, timestamp, key } = record;
    this.origin = `kafka:${topic}/${partition}/${offset}`;
    // When Kafka received it: this keeps the order of a backlog that is read long afterwards.
    this.time = timestamp > 0 ? Math.min(timestamp, now) : now;
    this.plant = key?.length ? key.toString() : undefined;
  }

  /** A recreated topic uses its offsets again, so they alone would make new records look like old ones. */
  get id(): string {
    const { topic, partition, offset, timestamp, value } = this.record;
    const digest = createHash('sha256')
      .update(`${topic} ${timestamp} `)
      .update(value ?? NOTHING)
      .digest('hex');
    return `${partition}-${offset}-${digest.slice(0, 16)}`;
  }
}
