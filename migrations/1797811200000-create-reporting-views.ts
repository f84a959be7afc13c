import type { MigrationInterface, QueryRunner } from 'typeorm';

export class CreateReportingViews1797811200000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE INDEX plans_by_id ON events (plant, (data->>'id')) WHERE type = 'plan.issued';
      CREATE INDEX plans_by_time ON events (plant, time, position) WHERE type = 'plan.issued';

      CREATE SCHEMA reporting;

      -- As in the fold, a retraction counts unless it is retracted itself. The rounds run until nothing changes.
      CREATE VIEW reporting.retracted AS
        WITH RECURSIVE retractions AS (
          SELECT plant, source, id, data->>'source' AS target_source, data->>'id' AS target_id
          FROM events WHERE type = 'event.retracted'
        ), settling AS (
          SELECT 0 AS round, (SELECT count(*) FROM retractions) AS rounds, ARRAY[]::jsonb[] AS keys, ARRAY['null']::jsonb[] AS previous
          UNION ALL
          SELECT round + 1, rounds, ARRAY(
            SELECT DISTINCT jsonb_build_array(plant, target_source, target_id) FROM retractions
            WHERE jsonb_build_array(plant, source, id) NOT IN (SELECT unnest(settling.keys)) ORDER BY 1), keys
          FROM settling WHERE keys <> previous AND round <= rounds
        )
        SELECT key->>0 AS plant, key->>1 AS source, key->>2 AS id
        FROM (SELECT keys FROM settling ORDER BY round DESC LIMIT 1) last, unnest(keys) AS key;

      -- Joining makes a view that Postgres cannot write through.
      CREATE VIEW reporting.events AS
        SELECT plant, events.position, source, events.id, type, time, received_at, data
        FROM events JOIN plants ON plants.id = plant
        WHERE NOT EXISTS (
          SELECT FROM reporting.retracted gone
          WHERE gone.plant = events.plant AND gone.source = events.source AND gone.id = events.id);

      CREATE VIEW reporting.production AS
        SELECT plant, time, data->>'operation' AS operation, data->>'worker' AS worker, data->>'machine' AS machine,
          (data->>'quantity')::float8 AS quantity, coalesce((data->>'scrap')::float8, 0) AS scrap,
          (data->>'hours')::float8 AS hours
        FROM reporting.events WHERE type = 'production.reported';

      CREATE VIEW reporting.absences AS
        SELECT plant, data->>'absence' AS absence, data->>'worker' AS worker,
          (data->>'from')::timestamptz AS starts_at, (data->>'to')::timestamptz AS ends_at, time AS reported_at
        FROM (
          SELECT DISTINCT ON (plant, data->>'absence') * FROM reporting.events
          WHERE type IN ('absence.reported', 'absence.cancelled')
          ORDER BY plant, data->>'absence', time DESC, position DESC
        ) latest WHERE type = 'absence.reported';

      CREATE VIEW reporting.orders AS
        SELECT plant, data->>'order' AS order_id, data->>'material' AS material,
          (data->>'quantity')::float8 AS quantity, (data->>'due')::timestamptz AS due_at, time AS placed_at
        FROM (
          SELECT DISTINCT ON (plant, data->>'order') * FROM reporting.events
          WHERE type IN ('order.placed', 'order.cancelled')
          ORDER BY plant, data->>'order', time DESC, position DESC
        ) latest WHERE type = 'order.placed';

      -- A failure while its machine is down, under the same breakdown id or none, only updates the first.
      CREATE VIEW reporting.breakdowns AS
        WITH changes AS (
          SELECT plant, position, time, type, data->>'machine' AS machine, data->>'breakdown' AS breakdown, data->>'reason' AS reason
          FROM reporting.events WHERE type IN ('machine.failed', 'machine.repaired')
        ), repairs AS (
          SELECT *, min(time) FILTER (WHERE type = 'machine.repaired' AND breakdown IS NULL) OVER (PARTITION BY plant, machine ORDER BY time DESC, position DESC) AS of_all,
            min(time) FILTER (WHERE type = 'machine.repaired') OVER (PARTITION BY plant, machine, breakdown ORDER BY time DESC, position DESC) AS of_this
          FROM changes
        )
        SELECT plant, machine, min(time) AS failed_at, least(of_all, of_this) AS repaired_at,
          (array_agg(reason ORDER BY time DESC) FILTER (WHERE reason IS NOT NULL))[1] AS reason
        FROM repairs WHERE type = 'machine.failed' GROUP BY plant, machine, breakdown, least(of_all, of_this);

      CREATE VIEW reporting.plans AS
        SELECT plant, data->>'id' AS plan, time AS planned_at, data->'period'->>'shift' AS shift,
          (data->'period'->>'from')::timestamptz AS starts_at, (data->'period'->>'to')::timestamptz AS ends_at,
          (data->>'revision')::integer AS revision, data->>'policy' AS policy, data->>'status' AS status,
          (data->>'objective')::float8 AS objective, (data->>'bound')::float8 AS bound, (data->>'solveMs')::float8 AS solve_ms,
          events.position = (SELECT max(position) FROM events newer WHERE newer.plant = events.plant AND newer.type = 'plan.issued') AS is_current
        FROM events JOIN plants ON plants.id = plant WHERE type = 'plan.issued';

      CREATE VIEW reporting.actions AS
        SELECT plant, data->>'id' AS plan, a.id AS action, a.type, worker, operation, machine, skill, material,
          "from" AS starts_at, "to" AS ends_at, hours, coalesce(quantity, size) AS quantity
        FROM events, json_to_recordset(data->'actions') AS a(id text, type text, worker text, operation text, machine text,
          skill text, material text, "from" timestamptz, "to" timestamptz, hours float8, quantity float8, size float8)
        WHERE events.type = 'plan.issued';

      CREATE VIEW reporting.shortfalls AS
        SELECT plant, data->>'id' AS plan, material, "from" AS starts_at, quantity, "limit" AS limited_by, reason, remedy
        FROM events, json_to_recordset(data->'shortfalls') AS s(material text, "from" timestamptz, quantity float8,
          "limit" text, reason text, remedy text)
        WHERE type = 'plan.issued';

      CREATE VIEW reporting.planned_stock AS
        SELECT plant, data->>'id' AS plan, material, period::integer, ends[period] AS ends_at, level.stock, level.backlog
        FROM events,
          LATERAL (SELECT (data->'period'->>'to')::timestamptz || ARRAY(
            SELECT (later->>'to')::timestamptz FROM json_array_elements(data->'outlook') AS later) AS ends OFFSET 0) horizon,
          json_to_recordset(data->'stock') AS course(material text, stock float8[], backlog float8[]),
          unnest(course.stock, course.backlog) WITH ORDINALITY AS level(stock, backlog, period)
        WHERE type = 'plan.issued';
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP SCHEMA reporting CASCADE; DROP INDEX plans_by_id, plans_by_time');
  }
}
