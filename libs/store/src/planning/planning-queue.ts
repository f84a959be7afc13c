import { Injectable } from '@nestjs/common';
import {
  actionEventsOf,
  Clock,
  formatInstant,
  OWN_SOURCE,
  parseInstant,
  type Plan,
} from '@shiftloop/plant';
import { DataSource } from 'typeorm';
import type { Sql } from '../database/sql';
import { inTransaction, keepingAlive } from '../database/transactions';
import { LogWriter } from '../log/log-writer';
import { enqueue } from '../outbox/outbox';
import { StoreSettings } from '../settings';

export interface PlanningOutcome {
  /** Undefined if the plan in force still stands. */
  plan?: Plan;
  /** The state that was looked at. Events beyond it make the plant due again. */
  seen?: { time: number; position: number };
  /** When to plan again if no event comes. */
  wakeAt: number;
  /** Whether it took too long for the quick lane. Undefined if this attempt does not tell. */
  isSlow?: boolean;
}

export type PlanningWork = (plant: string) => Promise<PlanningOutcome>;

interface Claim {
  plant: string;
  requested: number;
}

const CLAIM = `SELECT plant, plans_requested AS requested FROM planning_claims JOIN plants ON id = plant`;

/**
 * Shares planning among controllers. A claim is a row lock in the transaction that stores the plan,
 * so a controller that has lost its connection has also lost the means to issue one.
 */
@Injectable()
export class PlanningQueue {
  constructor(
    private readonly database: DataSource,
    private readonly clock: Clock,
    private readonly settings: StoreSettings,
  ) {}

  /** Works on the plant that has been due longest and is not claimed. False if there is none. */
  async workOnDue(work: PlanningWork, { onlyQuick = false } = {}): Promise<boolean> {
    const now = formatInstant(this.clock.now());
    const isDue = `WHERE replan_at <= $1 ${onlyQuick ? 'AND NOT plans_slowly' : ''}`;
    const due = await this.database.query<unknown[]>(`${CLAIM} ${isDue} LIMIT 1`, [now]);
    return (
      due.length > 0 &&
      this.claim(
        `${isDue} ORDER BY replan_at LIMIT 1 FOR UPDATE OF planning_claims SKIP LOCKED`,
        now,
        work,
      )
    );
  }

  async workOn(plant: string, work: PlanningWork): Promise<void> {
    await this.claim('WHERE plant = $1 FOR UPDATE OF planning_claims', plant, work);
  }

  /** Makes a plant due now. The ticket is answered by the first planning that starts afterwards. */
  async request(plant: string): Promise<number> {
    const [[{ ticket }]] = await this.database.query<[[{ ticket: number }]]>(
      `UPDATE plants SET plans_requested = plans_requested + 1, replan_at = least(replan_at, $2)
       WHERE id = $1 RETURNING plans_requested AS ticket`,
      [plant, formatInstant(this.clock.now())],
    );
    return ticket;
  }

  private claim(condition: string, parameter: string, work: PlanningWork): Promise<boolean> {
    return inTransaction(this.database, async (transaction) => {
      const [claim] = await transaction.query<Claim[]>(`${CLAIM} ${condition}`, [parameter]);
      if (!claim) return false;
      const outcome = await keepingAlive(transaction, work(claim.plant));
      await this.record(transaction, claim, outcome);
      if (outcome.isSlow !== undefined)
        await transaction.query('UPDATE plants SET plans_slowly = $2 WHERE id = $1', [
          claim.plant,
          outcome.isSlow,
        ]);
      return true;
    });
  }

  private async record(
    sql: Sql,
    { plant, requested }: Claim,
    { plan, seen, wakeAt }: PlanningOutcome,
  ): Promise<void> {
    const writer = await LogWriter.lock(sql, [plant]);
    const now = this.clock.now();
    if (plan) {
      // The id names the period and revision, so the log's own key refuses a second such plan.
      const event = {
        source: OWN_SOURCE,
        id: plan.id,
        type: 'plan.issued',
        time: parseInstant(plan.at),
        data: plan,
      } as const;
      await writer.append(
        [{ plant, event, fingerprint: '', origin: 'controller' }],
        now,
        this.settings,
      );
      const messages = actionEventsOf(plan).map((content) => ({ key: plant, content }));
      await enqueue(sql, this.settings.brokers, 'actions', messages);
    }
    if (!this.settings.live) return;
    if (!seen)
      return void (await sql.query('UPDATE plants SET replan_at = $2 WHERE id = $1', [
        plant,
        formatInstant(wakeAt),
      ]));

    await sql.query(
      `UPDATE plants SET plans_answered = greatest(plans_answered, $2), replan_at = least(
         $3::timestamptz,
         CASE WHEN plans_requested > $2 THEN $4::timestamptz END,
         (SELECT min(time) FROM events WHERE plant = $1 AND time > $5),
         (SELECT min(received_at) + $7 * interval '1 ms' FROM events WHERE plant = $1 AND position > $6 AND type <> 'plan.issued'))
       WHERE id = $1`,
      [
        plant,
        requested,
        formatInstant(wakeAt),
        formatInstant(now),
        formatInstant(seen.time),
        seen.position,
        this.settings.debounceMs,
      ],
    );
  }
}
