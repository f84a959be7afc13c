import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import type { EachBatchPayload, Kafka } from 'kafkajs';
import { createClient, describe, ensureTopics } from './client';
import { type KafkaRecord, recordsOf } from './record';
import type { KafkaSettings } from './settings';

/** Resolving acknowledges the records. After a rejection they are offered again. */
export type RecordHandler = (records: KafkaRecord[]) => Promise<void>;

const RETRY_MS = 1000;
const HEARTBEAT_MS = 3000;
/** After this long, a silent member's partitions go to the others. */
const SESSION_MS = 15_000;

/** Consumes the input topics in batches until stopped, through outages of the broker or the handler. */
export class RecordConsumer {
  /** Why no records are flowing; undefined while all is well. */
  problem?: string = 'connecting';
  private readonly logger = new Logger('Kafka');
  private readonly kafka: Kafka;
  private readonly stopping = new AbortController();
  private running?: Promise<void>;

  constructor(
    private readonly settings: KafkaSettings,
    private readonly handle: RecordHandler,
    onGap: () => void,
  ) {
    this.kafka = createClient(settings, onGap);
  }

  start(): void {
    this.running = this.supervise();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.running;
  }

  /** kafkajs gives up for good on any error that it does not know, so restarts are ours. */
  private async supervise(): Promise<void> {
    while (!this.stopping.signal.aborted) {
      await this.consume().catch((error: unknown) =>
        this.wait(`cannot consume: ${describe(error)}`),
      );
    }
  }

  private async consume(): Promise<void> {
    const { group: groupId, topics } = this.settings;
    await ensureTopics(this.kafka, topics.inputs);
    const consumer = this.kafka.consumer({
      groupId,
      heartbeatInterval: HEARTBEAT_MS,
      sessionTimeout: SESSION_MS,
      maxWaitTimeInMs: 1000,
      // Decoding and writing overlap within a fetch, and not between two.
      maxBytesPerPartition: 4 * 2 ** 20,
      retry: { retries: 3, restartOnFailure: () => Promise.resolve(false) },
    });
    let end!: (crash?: unknown) => void;
    const ended = new Promise<unknown>((resolve) => (end = resolve));
    const onStop = (): void => end();
    consumer.on(consumer.events.CRASH, ({ payload }) => end(payload.error));
    consumer.on(consumer.events.GROUP_JOIN, () => this.recover());
    this.stopping.signal.addEventListener('abort', onStop);
    try {
      await consumer.connect();
      // Also where to go on if retention has passed our offset: the default would skip to the end.
      await consumer.subscribe({ topics: topics.inputs, fromBeginning: true });
      await consumer.run({
        eachBatchAutoResolve: false,
        partitionsConsumedConcurrently: 2,
        eachBatch: (payload) => this.deliver(payload),
      });
      const crash = this.stopping.signal.aborted ? undefined : await ended;
      if (crash instanceof Error) throw crash;
    } finally {
      this.stopping.signal.removeEventListener('abort', onStop);
      await consumer.disconnect();
    }
  }

  private async deliver(payload: EachBatchPayload): Promise<void> {
    const records = recordsOf(payload.batch);
    // A failed heartbeat means a rebalance, which kafkajs notices by itself after the batch.
    const heartbeat = setInterval(
      () => void payload.heartbeat().catch(() => undefined),
      HEARTBEAT_MS,
    );
    try {
      while (!this.stopping.signal.aborted && payload.isRunning()) {
        try {
          await this.handle(records);
          this.recover();
          return payload.resolveOffset(records.at(-1)!.offset);
        } catch (error) {
          await this.wait(`records wait, because they cannot be stored: ${describe(error)}`);
        }
      }
    } finally {
      clearInterval(heartbeat);
    }
  }

  private recover(): void {
    if (this.problem !== undefined)
      this.logger.log(`Consuming ${this.settings.topics.inputs.join(', ')}`);
    this.problem = undefined;
  }

  private async wait(problem: string): Promise<void> {
    if (problem !== this.problem) this.logger.warn(problem);
    this.problem = problem;
    await sleep(RETRY_MS, undefined, { signal: this.stopping.signal }).catch(() => undefined);
  }
}
