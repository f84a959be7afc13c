import { setTimeout as sleep } from 'node:timers/promises';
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
import { PlanningClaimRow } from '../database/entities';
import type { Sql } from '../database/sql';
import { LogWriter } from '../log/log-writer';
import { enqueue } from '../outbox/outbox';
import { StoreSettings } from '../settings';
import { type Claim, Claims } from './claims';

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

const WAIT_MS = 100;

/** Shares planning among controllers. One that has lost its claim on a plant cannot issue a plan for it. */
@Injectable()
export class PlanningQueue {
  private readonly claims: Claims;

  constructor(
    private readonly database: DataSource,
    private readonly clock: Clock,
    private readonly settings: StoreSettings,
  ) {
    this.claims = new Claims(database);
  }

  /** Works on the plant that has been due longest and is not claimed. False if there is none. */
  async workOnDue(work: PlanningWork, { onlyQuick = false } = {}): Promise<boolean> {
    const isDue = `replan_at <= $1 ${onlyQuick ? 'AND NOT plans_slowly' : ''}`;
    const claim = await this.claims.take(isDue, formatInstant(this.clock.now()));
    if (claim) await this.workUnder(claim, work);
    return claim !== undefined;
  }

  /** Waits while another controller has the plant. */
  async workOn(plant: string, work: PlanningWork): Promise<void> {
    for (; ; await sleep(WAIT_MS)) {
      const claim = await this.claims.take('plant = $1', plant);
      if (claim) return this.workUnder(claim, work);
      if (!(await this.database.manager.existsBy(PlanningClaimRow, { plant }))) return;
    }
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

  private workUnder(claim: Claim, work: PlanningWork): Promise<void> {
    return this.claims.use(
      claim,
      () => work(claim.plant),
      async (transaction, outcome) => {
        await this.record(transaction, claim, outcome);
        if (outcome.isSlow !== undefined)
          await transaction.query('UPDATE plants SET plans_slowly = $2 WHERE id = $1', [
            claim.plant,
            outcome.isSlow,
          ]);
      },
    );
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
