import { setImmediate as breathe } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import {
  eventKey,
  type EventType,
  formatInstant,
  inFoldOrder,
  isProgressReport,
  type LoggedEvent,
  type Plan,
  type PlantDefinition,
  retractedKeys,
} from '@shiftloop/plant';
import { And, DataSource, In, MoreThan } from 'typeorm';
import { EventRow, PlantRow } from '../database/entities';
import type { PageRequest } from '../page';
import { COLUMNS, KEY_COLUMNS, selectEvents } from './select-events';
import { UnknownPlant } from './unknown-plant';

export interface Head {
  position: number;
  firstDefinition: number;
}

export interface StoredEvent {
  event: LoggedEvent;
  fingerprint: string;
  origin: string;
}

const PLAN_PAGE = 50;

// The fold has no use for the bulk of a plan.
const FOLD_COLUMNS = `${KEY_COLUMNS},
  CASE type WHEN 'plan.issued' THEN json_build_object('from', data->'from', 'actions', data->'actions') ELSE data END AS data`;
const BRIEF_COLUMNS = `${KEY_COLUMNS}, origin,
  CASE type WHEN 'plan.issued' THEN (SELECT to_json(head) FROM json_to_record(data) AS head(id text, revision integer, status text, objective float8))
  ELSE data END AS data`;
const FOLD_PAGE = 2000;

/** Reads the log. What lies at or before a position never changes, so no read needs a transaction. */
@Injectable()
export class EventLog {
  constructor(private readonly database: DataSource) {}

  plants(page?: { after?: string; limit: number; among?: string[] }): Promise<PlantRow[]> {
    const where = {
      id: And(MoreThan(page?.after ?? ''), ...(page?.among ? [In(page.among)] : [])),
    };
    return this.database.manager.find(PlantRow, { where, order: { id: 'ASC' }, take: page?.limit });
  }

  find(plant: string): Promise<PlantRow | null> {
    return this.database.manager.findOneBy(PlantRow, { id: plant });
  }

  async head(plant: string): Promise<Head> {
    const row = await this.find(plant);
    if (!row?.firstDefinition) throw new UnknownPlant(plant, row?.position);
    return { position: row.position, firstDefinition: row.firstDefinition };
  }

  page<T extends EventType>(
    plant: string,
    { after, limit, newestFirst, brief }: PageRequest & { brief?: boolean },
    type?: T,
  ): Promise<LoggedEvent<T>[]> {
    return this.select(
      `plant = $1 AND ($2::bigint IS NULL OR position ${newestFirst ? '<' : '>'} $2) AND ($3::text IS NULL OR type = $3)
       ORDER BY position ${newestFirst ? 'DESC' : 'ASC'} LIMIT $4`,
      [plant, after, type, limit],
      brief ? BRIEF_COLUMNS : COLUMNS,
    );
  }

  async definitionAt(plant: string, position: number): Promise<PlantDefinition> {
    const [event] = await this.page(
      plant,
      { after: position + 1, limit: 1, newestFirst: true },
      'plant.defined',
    );
    if (!event) throw new UnknownPlant(plant);
    return event.data;
  }

  /** The newest plan of all, or the newest for the period that starts at the given time. */
  async latestPlan(
    plant: string,
    periodFrom?: number,
  ): Promise<LoggedEvent<'plan.issued'> | undefined> {
    if (periodFrom === undefined)
      return (await this.page(plant, { limit: 1, newestFirst: true }, 'plan.issued'))[0];
    // Plans are made before their period ends, so one for this period is among the last few days'.
    const [event] = await this.select<'plan.issued'>(
      `plant = $1 AND type = 'plan.issued' AND data->'period'->>'from' = $2::text AND position > coalesce((
         SELECT position FROM events WHERE plant = $1 AND type = 'plan.issued'
           AND (data->'period'->>'to')::timestamptz < $2::text::timestamptz - interval '2 days'
         ORDER BY position DESC LIMIT 1), 0)
       ORDER BY position DESC LIMIT 1`,
      [plant, formatInstant(periodFrom)],
    );
    return event;
  }

  /** Whether a state at the given time and position holds any event that the plan did not know. */
  async hasNewsFor(plan: Plan, time: number, position: number): Promise<boolean> {
    const [{ news }] = await this.database.query<[{ news: boolean }]>(
      `SELECT EXISTS (SELECT FROM events WHERE plant = $1 AND type <> 'plan.issued' AND position > $2 AND position <= $3
                        AND (time <= $5 OR type = 'event.retracted'))
           OR EXISTS (SELECT FROM events WHERE plant = $1 AND type <> 'plan.issued' AND time > $4 AND time <= $5) AS news`,
      [plan.plant, plan.position, position, plan.at, formatInstant(time)],
    );
    return news;
  }

  /** The latest event time in an interval that excludes `after` and includes `upTo`. */
  async latestTime(plant: string, after: number, upTo: number): Promise<number | undefined> {
    const [{ time }] = await this.database.query<[{ time: Date | null }]>(
      'SELECT max(time) AS time FROM events WHERE plant = $1 AND time > $2 AND time <= $3',
      [plant, formatInstant(after), formatInstant(upTo)],
    );
    return time?.getTime();
  }

  /** Of the events after one time and up to another. It looks at no more than it has to. */
  async holdsMoreThan(count: number, plant: string, after: number, upTo: number): Promise<boolean> {
    const beyond = await this.database.query<unknown[]>(
      'SELECT FROM events WHERE plant = $1 AND time > $2 AND time <= $3 ORDER BY time OFFSET $4 LIMIT 1',
      [plant, formatInstant(Math.max(after, -1)), formatInstant(upTo), count],
    );
    return beyond.length > 0;
  }

  /** Events that the fold has not reached at `time`, and retractions of events that never came. */
  pending(plant: string, time: number, { after = 0, limit }: PageRequest): Promise<LoggedEvent[]> {
    return this.select(
      `plant = $1 AND position IN (
         SELECT position FROM events WHERE plant = $1 AND time > $2 AND source <> 'shiftloop' AND type <> 'event.retracted'
         UNION ALL
         SELECT position FROM events own WHERE plant = $1 AND type = 'event.retracted' AND NOT EXISTS (
           SELECT FROM events WHERE plant = $1 AND source = own.data->>'source' AND id = own.data->>'id')
       ) AND position > $3 AND NOT EXISTS (
         SELECT FROM events own WHERE plant = $1 AND type = 'event.retracted'
           AND own.data->>'source' = events.source AND own.data->>'id' = events.id)
       ORDER BY position LIMIT $4`,
      [plant, formatInstant(time), after, limit],
    );
  }

  /** The keys of the events that are retracted, as of a position. */
  async retracted(
    plant: string,
    position: number,
    following: LoggedEvent[] = [],
  ): Promise<Set<string>> {
    const logged = await this.select<'event.retracted'>(
      `plant = $1 AND type = 'event.retracted' AND position <= $2`,
      [plant, position],
    );
    return retractedKeys([
      ...logged,
      ...following.filter((event) => event.type === 'event.retracted'),
    ]);
  }

  /** The events of some types from one time up to and including another that are not retracted, as of a position. */
  async ofTypes<T extends EventType>(
    plant: string,
    position: number,
    types: readonly T[],
    from: number,
    upTo: number,
  ): Promise<LoggedEvent<T>[]> {
    const retracted = await this.retracted(plant, position);
    const events = await this.select<T>(
      'plant = $1 AND time >= $2 AND time <= $3 AND position + 0 <= $4 AND type = ANY($5)',
      [plant, formatInstant(from), formatInstant(upTo), position, types],
    );
    return events.filter((event) => !retracted.has(eventKey(event)));
  }

  /**
   * In pages, the events after one time and up to another that are not retracted: those of the log
   * up to a position, and of those that the caller has to follow it.
   */
  async *inFoldOrder(
    plant: string,
    position: number,
    after: number,
    upTo: number,
    following: LoggedEvent[] = [],
  ): AsyncGenerator<LoggedEvent[]> {
    const retracted = await this.retracted(plant, position, following);
    const waiting = following.filter(({ time }) => time > after && time <= upTo).sort(inFoldOrder);
    const pageAfter = (last: { time: number; position: number }): Promise<LoggedEvent[]> =>
      // "+ 0" keeps the planner off the primary key, with which it would sort the whole log.
      this.select(
        `plant = $1 AND (time, position) > ($2, $3) AND time >= $2 AND time <= $4 AND position + 0 <= $5
         ORDER BY time, position LIMIT ${FOLD_PAGE}`,
        [plant, formatInstant(last.time), last.position, formatInstant(upTo), position],
        FOLD_COLUMNS,
      );

    let next: Promise<LoggedEvent[]> | undefined = pageAfter({
      time: Math.max(after, -1),
      position: Number.MAX_SAFE_INTEGER,
    });
    while (next) {
      const stored: LoggedEvent[] = await next;
      // Postgres reads the next page while this one is folded.
      next = stored.length < FOLD_PAGE ? undefined : pageAfter(stored.at(-1)!);
      next?.catch(() => undefined);
      if (next) await breathe();
      const end = next ? stored.at(-1)!.time : Infinity;
      const due = waiting.splice(0, waiting.findLastIndex(({ time }) => time < end) + 1);
      const events = due.length === 0 ? stored : stored.concat(due).sort(inFoldOrder);
      yield retracted.size === 0
        ? events
        : events.filter((event) => !retracted.has(eventKey(event)));
    }
  }

  /** The whole log up to a position, as it is stored. */
  async *rows(plant: string, position: number, batch: number): AsyncGenerator<StoredEvent[]> {
    for (let after = 0; after < position; after += batch) {
      const rows = await this.select(
        'plant = $1 AND position > $2 AND position <= $3 ORDER BY position',
        [plant, after, Math.min(position, after + batch)],
        `${COLUMNS}, fingerprint`,
      );
      yield (rows as (LoggedEvent & Omit<StoredEvent, 'event'>)[]).map(
        ({ fingerprint, origin, ...event }) => ({ event, fingerprint, origin }),
      );
    }
  }

  async *plans(plant: string): AsyncGenerator<LoggedEvent<'plan.issued'>> {
    for (let after: number | undefined = 0; after !== undefined;) {
      const events: LoggedEvent<'plan.issued'>[] = await this.page(
        plant,
        { after, limit: PLAN_PAGE },
        'plan.issued',
      );
      yield* events;
      after = events.at(-1)?.position;
    }
  }

  /** The latest time after a given one at which something other than Shiftloop spoke. */
  async latestInputTime(plant: string, after: number): Promise<number | undefined> {
    const [event] = await this.select(
      `plant = $1 AND time > $2 AND source <> 'shiftloop' ORDER BY time DESC LIMIT 1`,
      [plant, formatInstant(after)],
    );
    return event?.time;
  }

  /** The times strictly within an interval of events that call for a replan at once. */
  async timesOfNews(plant: string, from: number, to: number): Promise<number[]> {
    const rows = await this.database.query<{ time: Date; type: EventType }[]>(
      `SELECT DISTINCT time, type FROM events WHERE plant = $1 AND time > $2 AND time < $3 AND type <> 'plan.issued' ORDER BY time`,
      [plant, formatInstant(from), formatInstant(to)],
    );
    return [
      ...new Set(rows.filter((row) => !isProgressReport(row)).map(({ time }) => time.getTime())),
    ];
  }

  /** Where a plant's first event came from. Undefined if there is no such plant. */
  async originOf(plant: string): Promise<string | undefined> {
    return (
      await this.database.manager.findOne(EventRow, {
        select: { origin: true },
        where: { plant, position: 1 },
      })
    )?.origin;
  }

  /** Where the plants' first definitions came from. */
  async definitionOrigins(): Promise<string[]> {
    const rows = await this.database.query<{ origin: string }[]>(
      'SELECT DISTINCT origin FROM plants JOIN events ON plant = plants.id AND events.position = first_definition',
    );
    return rows.map(({ origin }) => origin);
  }

  async count(plant: string, position: number): Promise<number> {
    const [{ count }] = await this.database.query<[{ count: string }]>(
      'SELECT count(*) FROM events WHERE plant = $1 AND position BETWEEN 1 AND $2',
      [plant, position],
    );
    return Number(count);
  }

  private select<T extends EventType = EventType>(
    condition: string,
    parameters: unknown[],
    columns?: string,
  ): Promise<LoggedEvent<T>[]> {
    return selectEvents(this.database, condition, parameters, columns);
  }
}
