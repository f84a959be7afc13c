import {
  ensure,
  formatInstant,
  isProgressReport,
  type LoggedEvent,
  MINUTE,
  type WellFormed,
} from '@shiftloop/plant';
import { bigintArray, textArray, timeArray } from '../database/arrays';
import type { Sql } from '../database/sql';
import type { StoreSettings } from '../settings';
import { keyColumns } from './known-fingerprints';

export interface Entry extends WellFormed {
  origin: string;
}

export type Appended = Map<string, LoggedEvent[]>;

/** Reports come all shift long and mostly confirm the plan, so they are gathered for longer. */
const REPORT_DEBOUNCE = 5 * MINUTE;

/** Appends to the logs of plants that one transaction has locked. */
export class LogWriter {
  private constructor(
    private readonly sql: Sql,
    private readonly heads: Map<string, number>,
  ) {}

  /** Positions are gapless and in commit order only because every writer holds these locks. */
  static async lock(sql: Sql, plants: Iterable<string>): Promise<LogWriter> {
    // Always in the same order, or two batches for the same plants could deadlock.
    const rows = await sql.query<{ id: string; position: string }[]>(
      `INSERT INTO plants (id) SELECT id FROM unnest($1::text[]) AS id ORDER BY id
       ON CONFLICT (id) DO UPDATE SET position = plants.position
       RETURNING id, position`,
      [[...new Set(plants)]],
    );
    return new LogWriter(sql, new Map(rows.map(({ id, position }) => [id, Number(position)])));
  }

  head(plant: string): number {
    return ensure(this.heads, plant, () => 0);
  }

  /** Returns, by plant, the events as the log now has them. */
  async append(entries: Entry[], now: number, settings: StoreSettings): Promise<Appended> {
    const appended: Appended = new Map();
    if (entries.length === 0) return appended;
    const positions = entries.map(({ plant, event: { source, id, type, time, data } }) => {
      const own = ensure(appended, plant, () => []);
      const position = this.head(plant) + own.length + 1;
      own.push({ source, id, type, time, data, position } as LoggedEvent);
      return position;
    });
    // One array for each column, because a parameter for each value would wrap the protocol's count at 65,535.
    await this.sql.query(
      `INSERT INTO events (position, time, plant, source, id, type, fingerprint, origin, data, received_at)
       SELECT unnest($1::bigint[]), unnest($2::timestamptz[]), unnest($3::text[]), unnest($4::text[]), unnest($5::text[]),
         unnest($6::text[]), unnest($7::text[]), unnest($8::text[]), json_array_elements($9), $10`,
      [
        bigintArray(positions),
        timeArray(entries.map(({ event }) => event.time)),
        ...keyColumns(entries),
        textArray(entries.map(({ event }) => event.type)),
        textArray(entries.map(({ fingerprint }) => fingerprint)),
        textArray(entries.map(({ origin }) => origin)),
        JSON.stringify(entries.map(({ event }) => event.data)),
        formatInstant(now),
      ],
    );
    await this.moveHeads(appended, now, settings);
    await this.dropRetractedSnapshots(entries);
    return appended;
  }

  /** Call it once, after a plant's first definition has been appended. */
  async markDefined(plant: string): Promise<void> {
    await this.sql.query(
      `UPDATE plants SET first_definition = (SELECT min(position) FROM events WHERE plant = $1 AND type = 'plant.defined') WHERE id = $1`,
      [plant],
    );
    await this.sql.query(
      'INSERT INTO planning_claims SELECT id FROM plants WHERE id = $1 AND first_definition IS NOT NULL',
      [plant],
    );
  }

  /** Also drops the snapshots that the entries outdate. Whoever reads next folds from the last good one. */
  private async moveHeads(
    appended: Appended,
    now: number,
    { live, debounceMs, reportDebounceMs = REPORT_DEBOUNCE }: StoreSettings,
  ): Promise<void> {
    const replanTime = (event: LoggedEvent): number => {
      if (!live || event.type === 'plan.issued') return Infinity;
      if (event.type === 'plant.defined') return now;
      return Math.max(event.time, now + (isProgressReport(event) ? reportDebounceMs : debounceMs));
    };
    const earliest = (
      own: LoggedEvent[],
      timeOf: (event: LoggedEvent) => number,
    ): string | null => {
      const time = own.reduce((least, event) => Math.min(least, timeOf(event)), Infinity);
      return time === Infinity ? null : formatInstant(time);
    };
    const plants = [...appended];
    for (const [plant, own] of plants) this.heads.set(plant, own.at(-1)!.position);
    await this.sql.query(
      `WITH batch (plant, position, earliest, replan_at) AS (
         SELECT * FROM unnest($1::text[], $2::bigint[], $3::timestamptz[], $4::timestamptz[])
       ), outdated AS (
         DELETE FROM snapshots USING batch WHERE snapshots.plant = batch.plant AND time >= earliest
       )
       UPDATE plants SET position = batch.position, replan_at = least(plants.replan_at, batch.replan_at)
       FROM batch WHERE id = batch.plant`,
      [
        plants.map(([plant]) => plant),
        plants.map(([plant]) => this.head(plant)),
        plants.map(([, own]) => earliest(own, ({ time }) => time)),
        plants.map(([, own]) => earliest(own, replanTime)),
      ],
    );
  }

  /** A retraction changes the state from its target's time on, and the target may be a retraction. */
  private async dropRetractedSnapshots(entries: Entry[]): Promise<void> {
    const retractions = entries.filter(({ event }) => event.type === 'event.retracted');
    if (retractions.length === 0) return;
    await this.sql.query(
      `WITH RECURSIVE chain AS (
         SELECT plant, type, time, data::jsonb FROM events
         JOIN unnest($1::text[], $2::text[], $3::text[]) AS key (plant, source, id) USING (plant, source, id)
         UNION
         SELECT target.plant, target.type, target.time, target.data::jsonb FROM chain
         JOIN events target ON chain.type = 'event.retracted' AND target.plant = chain.plant
           AND target.source = chain.data->>'source' AND target.id = chain.data->>'id'
       )
       DELETE FROM snapshots USING (SELECT plant, min(time) AS earliest FROM chain GROUP BY plant) changed
       WHERE snapshots.plant = changed.plant AND time >= earliest`,
      keyColumns(retractions),
    );
  }
}
