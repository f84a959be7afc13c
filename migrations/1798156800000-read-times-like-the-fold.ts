import type { MigrationInterface, QueryRunner } from 'typeorm';

/**
 * A cast refuses times that the log accepts, such as the offset +20:00 and the second 60.5, and reads
 * others differently. `reporting.instant` is `parseInstant` in SQL.
 */
export class ReadTimesLikeTheFold1798156800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE FUNCTION reporting.instant(written text) RETURNS timestamptz
      LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
      DECLARE
        part text[];
        ms integer;
      BEGIN
        -- The usual forms, which a cast reads alike and much faster.
        IF written ~ '^[0-9-]{10}T[0-9:]{5}:[0-5][0-9](?:[.][0-9]{1,3})?(?:Z|[+-](?:0[0-9]|1[0-5]):[0-9]{2})$' THEN
          RETURN written::timestamptz;
        END IF;
        part := regexp_match(written,
          '^([0-9-]{10})[Tt ]([0-9]{2}):([0-9]{2})(?::([0-9]{2})(?:[.]([0-9]+))?)?(?:[Zz]|([+-])([0-9]{2}):?([0-9]{2}))$');
        ms := CASE
          WHEN part[4] = '60' THEN -1
          -- Of more than nine decimals, Date.parse takes the first nine after any zeros for nanoseconds.
          WHEN length(part[5]) > 9 THEN ('0' || left(ltrim(part[5], '0'), 9))::integer / 1000000
          ELSE rpad(coalesce(part[5], ''), 3, '0')::integer
        END;
        RETURN (part[1]::date
          + make_interval(hours => part[2]::integer, mins => part[3]::integer, secs => coalesce(part[4]::integer, 0))
          + ms * interval '1 ms'
          - coalesce(make_interval(hours => (part[6] || part[7])::integer, mins => (part[6] || part[8])::integer), '0')
        ) AT TIME ZONE 'UTC';
      END $$;
      -- Whoever reads a view calls it in their own right.
      GRANT EXECUTE ON FUNCTION reporting.instant TO PUBLIC;

      CREATE OR REPLACE VIEW reporting.absences AS
        SELECT plant, data->>'absence' AS absence, data->>'worker' AS worker,
          reporting.instant(data->>'from') AS starts_at, reporting.instant(data->>'to') AS ends_at, time AS reported_at
        FROM (
          SELECT DISTINCT ON (plant, data->>'absence') * FROM reporting.events
          WHERE type IN ('absence.reported', 'absence.cancelled')
          ORDER BY plant, data->>'absence', time DESC, position DESC
        ) latest WHERE type = 'absence.reported';

      CREATE OR REPLACE VIEW reporting.orders AS
        SELECT plant, data->>'order' AS order_id, data->>'material' AS material,
          (data->>'quantity')::float8 AS quantity, reporting.instant(data->>'due') AS due_at, time AS placed_at,
          coalesce((data->>'priority')::bigint, 10) AS priority
        FROM (
          SELECT DISTINCT ON (plant, data->>'order') * FROM reporting.events
          WHERE type IN ('order.placed', 'order.cancelled')
          ORDER BY plant, data->>'order', time DESC, position DESC
        ) latest WHERE type = 'order.placed';

      CREATE OR REPLACE VIEW reporting.plans AS
        SELECT plant, data->>'id' AS plan, time AS planned_at, data->'period'->>'shift' AS shift,
          reporting.instant(data->'period'->>'from') AS starts_at, reporting.instant(data->'period'->>'to') AS ends_at,
          (data->>'revision')::integer AS revision, data->>'policy' AS policy, data->>'status' AS status,
          (data->>'objective')::float8 AS objective, (data->>'bound')::float8 AS bound, (data->>'solveMs')::float8 AS solve_ms,
          events.position = (SELECT max(position) FROM events newer WHERE newer.plant = events.plant AND newer.type = 'plan.issued') AS is_current
        FROM events JOIN plants ON plants.id = plant WHERE type = 'plan.issued';

      CREATE OR REPLACE VIEW reporting.actions AS
        SELECT plant, data->>'id' AS plan, a.id AS action, a.type, worker, operation, machine, skill, material,
          reporting.instant("from") AS starts_at, reporting.instant("to") AS ends_at, hours, coalesce(quantity, size) AS quantity
        FROM events, json_to_recordset(data->'actions') AS a(id text, type text, worker text, operation text, machine text,
          skill text, material text, "from" text, "to" text, hours float8, quantity float8, size float8)
        WHERE events.type = 'plan.issued';

      CREATE OR REPLACE VIEW reporting.planned_orders AS
        SELECT plant, data->>'id' AS plan, o.id AS order_id, material, quantity, shipped, priority,
          reporting.instant(due) AS due_at, reporting.instant(expected) AS expected_at, "lateHours" AS late_hours, because, remedy
        FROM events, json_to_recordset(data->'orders') AS o(id text, material text, quantity float8, shipped float8,
          priority bigint, due text, expected text, "lateHours" float8, because text, remedy text)
        WHERE type = 'plan.issued';

      CREATE OR REPLACE VIEW reporting.shortfalls AS
        SELECT plant, data->>'id' AS plan, material, reporting.instant("from") AS starts_at, quantity, "limit" AS limited_by, reason, remedy
        FROM events, json_to_recordset(data->'shortfalls') AS s(material text, "from" text, quantity float8,
          "limit" text, reason text, remedy text)
        WHERE type = 'plan.issued';

      CREATE OR REPLACE VIEW reporting.planned_stock AS
        SELECT plant, data->>'id' AS plan, material, period::integer, ends[period] AS ends_at, level.stock, level.backlog
        FROM events,
          LATERAL (SELECT reporting.instant(data->'period'->>'to') || ARRAY(
            SELECT reporting.instant(later->>'to') FROM json_array_elements(data->'outlook') AS later) AS ends OFFSET 0) horizon,
          json_to_recordset(data->'stock') AS course(material text, stock float8[], backlog float8[]),
          unnest(course.stock, course.backlog) WITH ORDINALITY AS level(stock, backlog, period)
        WHERE type = 'plan.issued';
    `);
  }

  /** The views keep their columns, so there is nothing to undo. */
  async down(): Promise<void> {}
}
