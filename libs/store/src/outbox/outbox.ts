import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { LOCKS } from '../database/advisory-locks';
import { OutboxRow } from '../database/entities';
import { insertRows, type Sql } from '../database/sql';
import { inTransaction, keepingAlive } from '../database/transactions';
import { type Broker, type Channel, CHANNELS, type Stream } from './channels';

const BATCH = 500;

/** Call it in the transaction that makes the messages true. */
export async function enqueue(
  sql: Sql,
  brokers: Broker[],
  stream: Stream,
  messages: { key: string | null; content: object }[],
): Promise<void> {
  for (const broker of brokers)
    await insertRows(
      sql,
      'outbox',
      {
        channel: ['text', () => CHANNELS[broker][stream]],
        key: ['text', ({ key }) => key],
        message: ['text', ({ content }) => JSON.stringify(content)],
      },
      messages,
    );
}

@Injectable()
export class Outbox {
  constructor(private readonly database: DataSource) {}

  /** Hands a channel's oldest messages to `send`, deletes them once it has resolved, and says how many. */
  relay(channel: Channel, send: (messages: OutboxRow[]) => Promise<void>): Promise<number> {
    return inTransaction(this.database, async (transaction) => {
      // One relay at a time, or a withdrawal could overtake the action that it withdraws.
      const [{ locked }] = await transaction.query<[{ locked: boolean }]>(
        'SELECT pg_try_advisory_xact_lock($1, hashtext($2)) AS locked',
        [LOCKS.outbox, channel],
      );
      const messages = locked
        ? await transaction.find(OutboxRow, {
            where: { channel },
            order: { id: 'ASC' },
            take: BATCH,
          })
        : [];
      if (messages.length === 0) return 0;
      await keepingAlive(transaction, send(messages));
      // By id and not by range: a lower id may have been committed since.
      await transaction.query('DELETE FROM outbox WHERE id = ANY($1)', [
        messages.map(({ id }) => id),
      ]);
      return messages.length;
    });
  }
}
