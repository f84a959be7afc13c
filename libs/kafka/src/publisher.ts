import { type Kafka, type KafkaJSProtocolError, Partitioners, type Producer } from 'kafkajs';
import { createClient, describe, ensureTopics } from './client';
import type { KafkaSettings } from './settings';

interface Outgoing {
  key: string | null;
  message: string;
}

/** Well under the 1 MB that a broker takes in one batch by default. */
const BATCH_BYTES = 500_000;

/** Answers that are about the records, and would be the same however often they were sent. */
const REFUSALS = ['MESSAGE_TOO_LARGE', 'RECORD_LIST_TOO_LARGE', 'INVALID_RECORD'];

/** Writes to one topic. After a failure the next call connects afresh. */
export class KafkaPublisher {
  private readonly kafka: Kafka;
  private producer?: Promise<Producer>;

  constructor(
    settings: KafkaSettings,
    private readonly topic: string,
    private readonly contentType: string,
  ) {
    this.kafka = createClient(settings);
  }

  /** Resolves once all in-sync replicas have the messages, in order, but for those that are refused. */
  async publish<T extends Outgoing>(
    messages: T[],
    onRefusal: (message: T, reason: string) => void,
  ): Promise<void> {
    try {
      for (const batch of batchesOf(messages)) await this.sendAround(batch, onRefusal);
    } catch (error) {
      await this.close();
      throw this.failure(error);
    }
  }

  /** Rejects unless the broker answers now and the topic exists. */
  async check(): Promise<void> {
    await ensureTopics(this.kafka, [this.topic]).catch((error: unknown) => {
      throw this.failure(error);
    });
  }

  async close(): Promise<void> {
    const { producer } = this;
    this.producer = undefined;
    await producer?.then((open) => open.disconnect()).catch(() => undefined);
  }

  /** The broker refuses a batch whole, so it is halved until the culprits stand alone. */
  private async sendAround<T extends Outgoing>(
    batch: T[],
    onRefusal: (message: T, reason: string) => void,
  ): Promise<void> {
    const reason = await this.send(batch);
    if (reason === undefined) return;
    if (batch.length > 1) {
      const middle = Math.ceil(batch.length / 2);
      await this.sendAround(batch.slice(0, middle), onRefusal);
      return this.sendAround(batch.slice(middle), onRefusal);
    }
    const culprit = batch[0]!;
    // A compacted topic takes no message without a key, but an empty one will do.
    if (culprit.key !== null || (await this.send([{ ...culprit, key: '' }])) !== undefined)
      onRefusal(culprit, reason);
  }

  /** Why the broker refuses the batch, if it does. */
  private async send(batch: Outgoing[]): Promise<string | undefined> {
    const producer = await (this.producer ??= this.connect());
    const headers = { 'content-type': this.contentType };
    const messages = batch.map(({ key, message }) => ({ key, value: message, headers }));
    try {
      await producer.send({ topic: this.topic, acks: -1, messages });
      return undefined;
    } catch (error) {
      if (!REFUSALS.includes((error as KafkaJSProtocolError).type)) throw error;
      return describe(error);
    }
  }

  private async connect(): Promise<Producer> {
    await ensureTopics(this.kafka, [this.topic]);
    // This partitioner hashes keys as the Java client does.
    const producer = this.kafka.producer({
      createPartitioner: Partitioners.DefaultPartitioner,
      maxInFlightRequests: 1,
    });
    await producer.connect();
    return producer;
  }

  private failure(cause: unknown): Error {
    return new Error(`cannot publish to ${this.topic}: ${describe(cause)}`, { cause });
  }
}

function* batchesOf<T extends Outgoing>(messages: T[]): Generator<T[]> {
  let batch: T[] = [];
  let bytes = 0;
  for (const message of messages) {
    const size = Buffer.byteLength(message.message) + Buffer.byteLength(message.key ?? '');
    if (batch.length > 0 && bytes + size > BATCH_BYTES) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(message);
    bytes += size;
  }
  if (batch.length > 0) yield batch;
}
