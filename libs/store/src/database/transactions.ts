import { setTimeout as sleep } from 'node:timers/promises';
import type { DataSource, EntityManager } from 'typeorm';
import type { Sql } from './sql';

/** Postgres ends a transaction that is silent for this long, and with it its locks. */
export const SILENCE_MS = 15_000;
const HEARTBEAT_MS = 3000;

/**
 * A transaction whose locks a paused or cut-off process cannot keep. Whatever the server's defaults,
 * each statement sees what was committed before it, which the locking relies on.
 */
export function inTransaction<T>(
  database: DataSource,
  work: (transaction: EntityManager) => Promise<T>,
): Promise<T> {
  return database.transaction(async (transaction) => {
    await transaction.query(
      `SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
       SET LOCAL idle_in_transaction_session_timeout = ${SILENCE_MS}`,
    );
    return work(transaction);
  });
}

/** Keeps a transaction from falling silent during work that does not use it. */
export function keepingAlive<T>(transaction: Sql, work: Promise<T>): Promise<T> {
  return withHeartbeat(() => transaction.query('SELECT'), work);
}

/** A beat that fails is passed over: whatever follows the work finds out what was lost. */
export async function withHeartbeat<T>(
  pulse: () => Promise<unknown>,
  work: Promise<T>,
): Promise<T> {
  const done = new AbortController();
  const beat = async (): Promise<void> => {
    for (;;) {
      await sleep(HEARTBEAT_MS, undefined, { signal: done.signal });
      await pulse().catch(() => undefined);
    }
  };
  const beating = beat().catch(() => undefined);
  try {
    return await work;
  } finally {
    done.abort();
    await beating;
  }
}
