import { Logger } from '@nestjs/common';
import { type Admin, Kafka, type LogEntry, logLevel, type SASLOptions } from 'kafkajs';
import RequestQueue from 'kafkajs/src/network/requestQueue';
import fetchResponse from 'kafkajs/src/protocol/requests/fetch/v11/response';
import { decodeFetchResponse } from './protocol/fetch-response';
import type { KafkaSettings } from './settings';

// These two patches reach into kafkajs, which is why its version is pinned.
fetchResponse.decode = decodeFetchResponse;

// kafkajs 2.2.4 re-arms a 1 ms timer for ever on each connection, even with nothing queued.
const { scheduleCheckPendingRequests } = RequestQueue.prototype;
RequestQueue.prototype.scheduleCheckPendingRequests = function (): void {
  if (this.pending.length > 0) scheduleCheckPendingRequests.call(this);
};

export function createClient({ brokers, tls, sasl }: KafkaSettings, onGap?: () => void): Kafka {
  const logger = new Logger('Kafka');
  return new Kafka({
    clientId: 'shiftloop',
    brokers,
    ssl: tls,
    sasl: sasl as SASLOptions | undefined,
    connectionTimeout: 5000,
    // Few retries here: the callers try again without end, and can be stopped in between.
    retry: { retries: 2, maxRetryTime: 2000 },
    logLevel: logLevel.ERROR,
    logCreator:
      () =>
      ({ log }: LogEntry): void => {
        // Other errors reach a caller, which reports them. kafkajs mends this one in silence.
        if (!log.message.startsWith('Offset out of range')) return;
        onGap?.();
        logger.error(
          `${String(log.topic)}[${String(log.partition)}] no longer has our offset, so records may be lost. Reading on from its oldest`,
        );
      },
  });
}

const READ_UNCOMMITTED = 0;

/** For it a partition ends at its last record. For the usual one it ends at the oldest open transaction. */
export function createUncommittedAdmin(settings: KafkaSettings): Admin {
  const kafka = createClient(settings);
  // kafkajs lets only consumers choose.
  const internals = kafka as unknown as Record<symbol, (options: object) => unknown>;
  const name = Object.getOwnPropertySymbols(kafka).find(
    ({ description }) => description === 'private:Kafka:createCluster',
  )!;
  const createCluster = internals[name]!;
  internals[name] = (options) => createCluster({ ...options, isolationLevel: READ_UNCOMMITTED });
  return kafka.admin();
}

/** Creates those topics that do not exist, with the broker's defaults. */
export async function ensureTopics(kafka: Kafka, topics: string[]): Promise<void> {
  const admin = kafka.admin();
  try {
    await admin.connect();
    const existing = new Set(await admin.listTopics());
    const missing = topics.filter((topic) => !existing.has(topic));
    if (missing.length > 0)
      await admin.createTopics({ topics: missing.map((topic) => ({ topic })) });
  } finally {
    await admin.disconnect();
  }
}

export function describe(error: unknown): string {
  const { message, cause } = error as Error;
  return cause instanceof Error && !message.includes(cause.message)
    ? `${message}: ${describe(cause)}`
    : message;
}
