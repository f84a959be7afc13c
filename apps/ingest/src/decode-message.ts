import { createHash, randomUUID } from 'node:crypto';
import type { TopicMapping } from '@shiftloop/mapping';
import type { MqttMessage, OwnTopics } from '@shiftloop/mqtt';
import { decodeEvent, type Incoming, isStructured, type RawEvent } from '@shiftloop/plant';

/** In place of the time of arrival, it shows which events state none of their own. */
const UNDATED = -1;

/** MQTT allows 256 MiB, which could never be stored, and would come again for ever. */
const LARGEST_KEPT = 16 * 2 ** 20;

/** Gives nothing for a topic that is not ours to read, which a widened filter may bring. */
export function decodeMessage(
  message: MqttMessage,
  topics: OwnTopics,
  mapping: TopicMapping,
  now: number,
): Incoming[] {
  const { topic, headers, packetId } = message;
  const payload = message.payload.subarray(0, LARGEST_KEPT);
  const plant = topics.plantOf(topic);
  const isMapped = mapping.covers('mqtt', topic) && !topics.isOutput(topic);
  if (!isMapped && plant === undefined) return [];
  const decode = (id: string, time: number): Incoming[] => {
    // The broker's access rules are by topic, so a plant's topic carries no other's events.
    const delivery = { origin: `mqtt:${topic}`, id, time, plant, onlyThisPlant: !isMapped };
    return isMapped
      ? mapping.decode({ transport: 'mqtt', topic, headers, payload }, delivery)
      : [decodeEvent({ payload, attributes: attributesOf(headers) }, delivery)];
  };

  // Packet ids come round again, so one tells a redelivery only if the payload also has its own time.
  if (packetId !== undefined) {
    const digest = createHash('sha256').update(`${topic} `).update(payload).digest('hex');
    const dated = decode(`${packetId}-${digest.slice(0, 16)}`, UNDATED);
    if (dated.every((incoming) => 'event' in incoming && incoming.event.time !== UNDATED))
      return dated;
  }
  return decode(randomUUID(), now);
}

/** In binary mode the CloudEvents attributes are user properties, with no prefix. */
function attributesOf(headers: MqttMessage['headers']): RawEvent['attributes'] {
  const named = Object.fromEntries(headers);
  return 'specversion' in named && !isStructured(named['content-type']) ? named : undefined;
}
