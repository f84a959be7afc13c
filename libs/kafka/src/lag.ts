import { createUncommittedAdmin } from './client';
import type { KafkaSettings } from './settings';

/** By input topic, the records that the group has yet to commit. It asks the broker, so a stuck consumer shows. */
export async function consumerLag(settings: KafkaSettings): Promise<Map<string, number>> {
  const admin = createUncommittedAdmin(settings);
  const lag = new Map<string, number>();
  try {
    await admin.connect();
    const topics = settings.topics.inputs;
    for (const { topic, partitions } of await admin.fetchOffsets({
      groupId: settings.group,
      topics,
    })) {
      let behind = 0;
      for (const { partition, low, high } of await admin.fetchTopicOffsets(topic)) {
        const committed = partitions.find((one) => one.partition === partition)?.offset ?? 0;
        behind += Math.max(0, Number(high) - Math.max(Number(low), Number(committed)));
      }
      lag.set(topic, behind);
    }
  } finally {
    await admin.disconnect();
  }
  return lag;
}
