import { randomUUID } from 'node:crypto';
import type { Admin } from 'kafkajs';
import { createClient, describe } from './client';
import { type KafkaRecord, recordsOf } from './record';
import type { KafkaSettings } from './settings';

/** Starts are included and ends are not. Times are those of the records; offsets hold for each partition. */
export interface TopicRange {
  topics: string[];
  fromTime?: number;
  untilTime?: number;
  fromOffset?: number;
  untilOffset?: number;
}

interface Stretch {
  topic: string;
  partition: number;
  from: number;
  until: number;
}

/** Reads what the topics hold now, in a group of its own that commits nothing, and then ends. */
export async function readRange(
  settings: KafkaSettings,
  range: TopicRange,
  handle: (records: KafkaRecord[]) => Promise<void>,
  signal: AbortSignal,
): Promise<void> {
  const kafka = createClient(settings);
  const admin = kafka.admin();
  const consumer = kafka.consumer({
    groupId: `shiftloop-replay-${randomUUID()}`,
    maxWaitTimeInMs: 200,
    retry: { retries: 3, restartOnFailure: () => Promise.resolve(false) },
  });
  try {
    await admin.connect();
    const stretches = (await stretchesOf(admin, range)).filter(({ from, until }) => from < until);
    const open = new Map(
      stretches.map((stretch) => [`${stretch.topic}/${stretch.partition}`, stretch]),
    );
    if (open.size === 0) return;
    await consumer.subscribe({ topics: range.topics, fromBeginning: true });

    await new Promise<void>((resolve, reject) => {
      signal.addEventListener('abort', () => resolve(), { once: true });
      consumer.on(consumer.events.CRASH, ({ payload }) => reject(payload.error));
      // Not in the handler, which never sees a batch that holds only markers or aborted records.
      consumer.on(
        consumer.events.END_BATCH_PROCESS,
        ({ payload: { topic, partition, lastOffset } }) => {
          if (Number(lastOffset) + 1 >= (open.get(`${topic}/${partition}`)?.until ?? 0)) {
            open.delete(`${topic}/${partition}`);
            consumer.pause([{ topic, partitions: [partition] }]);
          }
          if (open.size === 0) resolve();
        },
      );
      consumer.on(consumer.events.GROUP_JOIN, () => {
        for (const { topic, partition, from } of open.values())
          consumer.seek({ topic, partition, offset: String(from) });
      });
      const running = consumer.run({
        autoCommit: false,
        eachBatch: async ({ batch }) => {
          const { from = 0, until = 0 } = open.get(`${batch.topic}/${batch.partition}`) ?? {};
          const { fromTime = -Infinity, untilTime = Infinity } = range;
          const wanted = recordsOf(batch).filter(
            ({ offset, timestamp }) =>
              Number(offset) >= from &&
              Number(offset) < until &&
              timestamp >= fromTime &&
              timestamp < untilTime,
          );
          await handle(wanted).catch((error: Error) => {
            reject(error);
            throw error;
          });
        },
      });
      running.catch(reject);
    });
  } catch (error) {
    throw new Error(`cannot read ${range.topics.join(', ')}: ${describe(error)}`, { cause: error });
  } finally {
    await Promise.all([consumer.disconnect(), admin.disconnect()]);
  }
}

async function stretchesOf(
  admin: Admin,
  { topics, fromTime, fromOffset = 0, untilOffset = Infinity }: TopicRange,
): Promise<Stretch[]> {
  const existing = await admin.listTopics();
  const stretches: Stretch[] = [];
  for (const topic of topics) {
    if (!existing.includes(topic)) throw new Error(`there is no topic ${topic}`);
    const starts =
      fromTime === undefined ? [] : await admin.fetchTopicOffsetsByTimestamp(topic, fromTime);
    for (const { partition, low, high } of await admin.fetchTopicOffsets(topic)) {
      const byTime = Number(starts.find((start) => start.partition === partition)?.offset ?? 0);
      stretches.push({
        topic,
        partition,
        from: Math.max(Number(low), fromOffset, byTime),
        until: Math.min(Number(high), untilOffset),
      });
    }
  }
  return stretches;
}
