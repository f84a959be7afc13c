import { Injectable } from '@nestjs/common';
import { Clock, formatInstant } from '@shiftloop/plant';
import { Counter, Gauge, Registry } from 'prom-client';
import { DataSource } from 'typeorm';
import { channelsOf } from './outbox/channels';

/** Each query gives a `value`, and the gauge's label if it has one. */
const GAUGES = [
  {
    name: 'shiftloop_outbox_depth',
    help: 'Messages that wait to go to a broker',
    label: 'channel',
    sql: `SELECT channel AS label, (SELECT count(*) FROM outbox WHERE outbox.channel = known.channel) AS value
          FROM unnest('{${[...channelsOf('actions'), ...channelsOf('deadLetters')].join()}}'::text[]) AS known (channel)`,
  },
  {
    name: 'shiftloop_dead_letters_open',
    help: 'Dead letters that are neither resubmitted nor dismissed',
    sql: 'SELECT count(*) AS value FROM dead_letters WHERE resolved_at IS NULL',
  },
  {
    name: 'shiftloop_plan_age_seconds',
    help: "Time since the plant's newest plan",
    label: 'plant',
    sql: `SELECT id AS label, extract(epoch FROM $1::timestamptz - time) AS value FROM plants,
          LATERAL (SELECT max(time) AS time FROM events WHERE plant = plants.id AND type = 'plan.issued') newest
          WHERE time IS NOT NULL`,
  },
  {
    name: 'shiftloop_planning_delay_seconds',
    help: 'How long the plant that has waited longest has been due for a plan',
    sql: `SELECT greatest(0, extract(epoch FROM $1::timestamptz - min(replan_at))) AS value
          FROM plants WHERE first_definition IS NOT NULL`,
  },
];

/** The gauges are read from Postgres at each scrape, so every process reports the same. */
@Injectable()
export class StoreMetrics {
  readonly events: Counter<'outcome'>;

  constructor(database: DataSource, clock: Clock, registry: Registry) {
    this.events = new Counter({
      name: 'shiftloop_events_total',
      help: 'Events that this process has received',
      labelNames: ['outcome'],
      registers: [registry],
    });
    for (const outcome of ['accepted', 'duplicate', 'dead_letter']) this.events.inc({ outcome }, 0);

    for (const { name, help, label, sql } of GAUGES) {
      new Gauge({
        name,
        help,
        labelNames: label ? [label] : [],
        registers: [registry],
        async collect(): Promise<void> {
          const parameters = sql.includes('$1') ? [formatInstant(clock.now())] : [];
          const rows = await database
            .query<{ label: string; value: string }[]>(sql, parameters)
            .catch(() => []);
          // While Postgres is away the value is unknown, which is not the same as 0.
          if (label) this.reset();
          else this.remove();
          for (const row of rows) this.set(label ? { [label]: row.label } : {}, Number(row.value));
        },
      });
    }
  }
}
