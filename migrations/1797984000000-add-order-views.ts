import type { MigrationInterface, QueryRunner } from 'typeorm';

export class AddOrderViews1797984000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE OR REPLACE VIEW reporting.orders AS
      SELECT plant, data->>'order' AS order_id, data->>'material' AS material,
        (data->>'quantity')::float8 AS quantity, (data->>'due')::timestamptz AS due_at, time AS placed_at,
        coalesce((data->>'priority')::bigint, 10) AS priority
      FROM (
        SELECT DISTINCT ON (plant, data->>'order') * FROM reporting.events
        WHERE type IN ('order.placed', 'order.cancelled')
        ORDER BY plant, data->>'order', time DESC, position DESC
      ) latest WHERE type = 'order.placed';

      CREATE VIEW reporting.planned_orders AS
      SELECT plant, data->>'id' AS plan, o.id AS order_id, material, quantity, shipped, priority,
        due AS due_at, expected AS expected_at, "lateHours" AS late_hours, because, remedy
      FROM events, json_to_recordset(data->'orders') AS o(id text, material text, quantity float8, shipped float8,
        priority bigint, due timestamptz, expected timestamptz, "lateHours" float8, because text, remedy text)
      WHERE type = 'plan.issued';

      CREATE VIEW reporting.action_orders AS
      SELECT plant, data->>'id' AS plan, a.id AS action, o."order" AS order_id, o.quantity
      FROM events, json_to_recordset(data->'actions') AS a(id text, orders json),
        json_to_recordset(a.orders) AS o("order" text, quantity float8)
      WHERE type = 'plan.issued';
    `);
  }

  /** A view cannot lose a column, and the added one does no harm. */
  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP VIEW reporting.planned_orders, reporting.action_orders');
  }
}
