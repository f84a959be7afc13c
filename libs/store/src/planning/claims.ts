import { randomUUID } from 'node:crypto';
import { show } from '@shiftloop/plant';
import type { DataSource } from 'typeorm';
import type { Sql } from '../database/sql';
import { inTransaction, SILENCE_MS, withHeartbeat } from '../database/transactions';

export interface Claim {
  plant: string;
  /** How many plans had been asked for when it was taken. */
  requested: number;
  holder: string;
}

const EXPIRY = `now() + ${SILENCE_MS} * interval '1 ms'`;
const OWN = 'WHERE plant = $1 AND holder = $2';
const RELEASE = 'UPDATE planning_claims SET holder = NULL, expires_at = NULL';

/**
 * The right to plan a plant, as a lease by Postgres's clock. A row lock would hold a connection for the
 * whole solve while its reads wait for a second, and a few of those exhaust a pooler for good.
 */
export class Claims {
  /** Those that an outage kept this process from giving back. */
  private readonly abandoned = new Set<string>();

  constructor(private readonly database: DataSource) {}

  /** Claims the free plant that meets a condition on `plants` and has been due longest. */
  async take(condition: string, parameter: string): Promise<Claim | undefined> {
    await this.giveBackAbandoned();
    const free = `SELECT plant, plans_requested AS requested FROM planning_claims JOIN plants ON id = plant
      WHERE ${condition} AND (holder IS NULL OR expires_at < now()) ORDER BY replan_at LIMIT 1`;
    if ((await this.database.query<unknown[]>(free, [parameter])).length === 0) return undefined;
    const [[claim]] = await inTransaction(this.database, (transaction) =>
      transaction.query<[Claim[]]>(
        `WITH free AS MATERIALIZED (${free} FOR UPDATE OF planning_claims SKIP LOCKED)
         UPDATE planning_claims SET holder = $2, expires_at = ${EXPIRY}
         FROM free WHERE planning_claims.plant = free.plant RETURNING free.*, holder`,
        [parameter, randomUUID()],
      ),
    );
    return claim;
  }

  /** Renews a claim during `work`. It ends in the transaction of `record`, which runs only if it still holds. */
  async use<T>(
    { plant, holder }: Claim,
    work: () => Promise<T>,
    record: (transaction: Sql, result: T) => Promise<void>,
  ): Promise<void> {
    const renew = (): Promise<unknown> =>
      this.database.query(`UPDATE planning_claims SET expires_at = ${EXPIRY} ${OWN}`, [
        plant,
        holder,
      ]);
    try {
      const result = await withHeartbeat(renew, work());
      await inTransaction(this.database, async (transaction) => {
        const [, released] = await transaction.query<[unknown, number]>(`${RELEASE} ${OWN}`, [
          plant,
          holder,
        ]);
        if (released === 0) throw new Error(`another controller has taken over ${show(plant)}`);
        await record(transaction, result);
      });
    } catch (error) {
      this.abandoned.add(holder);
      await this.giveBackAbandoned().catch(() => undefined);
      throw error;
    }
  }

  private async giveBackAbandoned(): Promise<void> {
    for (const holder of this.abandoned) {
      await this.database.query(`${RELEASE} WHERE holder = $1`, [holder]);
      this.abandoned.delete(holder);
    }
  }
}
