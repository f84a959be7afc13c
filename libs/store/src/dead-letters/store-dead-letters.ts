import { type Delivery, formatInstant, type Malformed, type RawEvent } from '@shiftloop/plant';
import type { DeadLetterRow } from '../database/entities';
import { insertRows, type Sql } from '../database/sql';
import { enqueue } from '../outbox/outbox';
import type { StoreSettings } from '../settings';
import { type DeadLetterMessage, viewDeadLetter } from './dead-letter-view';

export interface Refusal extends Malformed {
  raw: RawEvent;
  delivery: Delivery;
}

/** Well within what brokers take by default. */
const LARGEST_PUBLISHED_PAYLOAD = 64 * 1024;
const LONGEST_REASON = 2000;

export async function storeDeadLetters(
  sql: Sql,
  refusals: Refusal[],
  now: number,
  { brokers }: StoreSettings,
): Promise<void> {
  const stored = await insertRows<Refusal, DeadLetterRow & { size: number }>(
    sql,
    'dead_letters',
    {
      delivery: ['text', ({ delivery }) => delivery.id],
      plant: ['text', ({ plant }) => plant],
      origin: ['text', ({ delivery }) => delivery.origin],
      reason: ['text', ({ reason }) => reason.slice(0, LONGEST_REASON)],
      payload: ['bytea', ({ raw }) => Buffer.from(raw.payload)],
      attributes: ['text', ({ raw }) => raw.attributes && JSON.stringify(raw.attributes)],
      received_at: ['timestamptz', () => formatInstant(now)],
    },
    refusals,
    `ON CONFLICT (delivery) DO NOTHING
     RETURNING id, plant, origin, reason, received_at AS "receivedAt", length(payload) AS size,
       substring(payload FOR ${LARGEST_PUBLISHED_PAYLOAD}) AS payload,
       CASE WHEN length(attributes) < ${LARGEST_PUBLISHED_PAYLOAD} THEN attributes END AS attributes`,
  );
  if (brokers.length === 0) return;
  const messages = stored.map((row) => ({
    key: row.plant,
    content: {
      ...viewDeadLetter(row),
      truncated: row.size > row.payload.length,
    } satisfies DeadLetterMessage,
  }));
  await enqueue(sql, brokers, 'deadLetters', messages);
}
