import { createHash } from 'node:crypto';
import { type KafkaRecord, type RegistrySettings, Unwrapper } from '@shiftloop/kafka';
import { TopicMapping } from '@shiftloop/mapping';
import {
  binaryAttributes,
  decodeEvent,
  type Delivery,
  firstPlantId,
  type Incoming,
  InvalidInput,
  isRecord,
} from '@shiftloop/plant';

const NOTHING = Buffer.alloc(0);

/** From Kafka's records to events: takes off their wrapping, and applies the mapping to its topics. */
export class RecordDecoder {
  private readonly unwrapper: Unwrapper;
  private readonly mappedTopics: Set<string>;

  constructor(
    private readonly mapping = TopicMapping.NONE,
    registry?: RegistrySettings,
  ) {
    this.unwrapper = new Unwrapper(registry);
    this.mappedTopics = new Set(mapping.kafkaTopics);
  }

  /** Call it before `decode`. It rejects while the Schema Registry is needed and away. */
  prepare(records: KafkaRecord[]): Promise<void> {
    return this.unwrapper.prepare(records);
  }

  decode(record: KafkaRecord, now: number): Incoming[] {
    const { topic, headers, fault } = record;
    const key = this.unwrapper.key(record.key);
    const delivery = new KafkaDelivery(record, plantIn(key), now);
    const raw = { payload: record.value ?? NOTHING, attributes: binaryAttributes(headers, 'ce_') };
    if (fault !== undefined) return [{ raw, delivery, reason: fault }];
    try {
      raw.payload = this.unwrapper.value(raw.payload);
    } catch (error) {
      if (!(error instanceof InvalidInput)) throw error;
      return [{ raw, delivery, plant: firstPlantId([delivery.plant]), reason: error.message }];
    }
    if (!this.mappedTopics.has(topic)) return [decodeEvent(raw, delivery)];
    const message = { transport: 'kafka', topic, key, headers, payload: raw.payload } as const;
    return this.mapping.decode(message, { ...delivery, id: delivery.id });
  }
}

/** A key with fields is that of a row in the sender's table, and the whole of it is no plant's id. */
function plantIn(key: unknown): string | undefined {
  const plant = isRecord(key) ? key.plant : key;
  return typeof plant === 'string' ? plant : undefined;
}

class KafkaDelivery implements Delivery {
  readonly origin: string;
  readonly time: number;
  readonly onlyThisPlant = false;

  constructor(
    private readonly record: KafkaRecord,
    readonly plant: string | undefined,
    now: number,
  ) {
    const { topic, partition, offset, timestamp } = record;
    this.origin = `kafka:${topic}/${partition}/${offset}`;
    // When Kafka received it: this keeps the order of a backlog that is read long afterwards.
    this.time = timestamp > 0 ? Math.min(timestamp, now) : now;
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
