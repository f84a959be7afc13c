import { type Kafka, Partitioners, type Producer } from 'kafkajs';
import { createClient, describe, ensureTopics } from './client';
import type { KafkaSettings } from './settings';

export interface OutgoingMessage {
  key: string | null;
  value: string;
}

/** Well under the 1 MB that a broker takes in one batch by default. */
const BATCH_BYTES = 500_000;

/** Writes to the output topics. After a failure the next call connects afresh. */
export class Publisher {
  private readonly kafka: Kafka;
  private producer?: Promise<Producer>;

  constructor(private readonly settings: KafkaSettings) {
    this.kafka = createClient(settings);
  }

  /** Resolves once all in-sync replicas have the messages, in order. */
  publish(topic: string, contentType: string, messages: OutgoingMessage[]): Promise<void> {
    return this.withProducer(async (producer) => {
      for (const batch of batchesOf(messages)) {
        await producer.send({
          topic,
          acks: -1,
          messages: batch.map((message) => ({
            ...message,
            headers: { 'content-type': contentType },
          })),
        });
      }
    });
  }

  /** Rejects unless the broker answers now and the output topics exist. */
  async check(): Promise<void> {
    const { actions, deadLetters } = this.settings.topics;
    await ensureTopics(this.kafka, [actions, deadLetters]);
  }

  async close(): Promise<void> {
    const { producer } = this;
    this.producer = undefined;
    await producer?.then((open) => open.disconnect()).catch(() => undefined);
  }

  private async withProducer(use: (producer: Producer) => Promise<void>): Promise<void> {
    try {
      await use(await (this.producer ??= this.connect()));
    } catch (error) {
      await this.close();
      throw new Error(`cannot publish: ${describe(error)}`, { cause: error });
    }
  }

  private async connect(): Promise<Producer> {
    await this.check();
    // This partitioner hashes keys as the Java client does.
    const producer = this.kafka.producer({
      createPartitioner: Partitioners.DefaultPartitioner,
      maxInFlightRequests: 1,
    });
    await producer.connect();
    return producer;
  }
}

function* batchesOf(messages: OutgoingMessage[]): Generator<OutgoingMessage[]> {
  let batch: OutgoingMessage[] = [];
  let bytes = 0;
  for (const message of messages) {
    const size = Buffer.byteLength(message.value) + Buffer.byteLength(message.key ?? '');
    if (batch.length > 0 && bytes + size > BATCH_BYTES) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(message);
    bytes += size;
  }
  if (batch.length > 0) yield batch;
}
