import type { MigrationInterface, QueryRunner } from 'typeorm';

export class CreateLog1797724800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE plants (
        id text PRIMARY KEY,
        position bigint NOT NULL DEFAULT 0,
        first_definition bigint,
        replan_at timestamptz,
        plans_requested integer NOT NULL DEFAULT 0,
        plans_answered integer NOT NULL DEFAULT 0
      );

      CREATE TABLE planning_claims (plant text PRIMARY KEY);

      CREATE TABLE events (
        plant text NOT NULL,
        position bigint NOT NULL,
        source text NOT NULL,
        id text NOT NULL,
        type text NOT NULL,
        time timestamptz NOT NULL,
        data json NOT NULL,
        fingerprint text NOT NULL,
        origin text NOT NULL,
        received_at timestamptz NOT NULL,
        PRIMARY KEY (plant, position)
      );
      CREATE UNIQUE INDEX events_by_key ON events (plant, source, id);
      CREATE INDEX events_in_fold_order ON events (plant, time, position);
      CREATE INDEX events_of_rare_types ON events (plant, type, position)
        WHERE type IN ('plant.defined', 'plan.issued', 'reference.computed', 'event.retracted');

      CREATE TABLE snapshots (
        plant text NOT NULL,
        time timestamptz NOT NULL,
        version integer NOT NULL,
        position bigint NOT NULL,
        state text NOT NULL,
        PRIMARY KEY (plant, time, version)
      );

      CREATE TABLE dead_letters (
        id bigserial PRIMARY KEY,
        delivery text NOT NULL,
        plant text,
        origin text NOT NULL,
        reason text NOT NULL,
        payload bytea NOT NULL,
        attributes text,
        received_at timestamptz NOT NULL
      );
      CREATE UNIQUE INDEX dead_letters_by_delivery ON dead_letters (delivery);
      CREATE INDEX dead_letters_by_plant ON dead_letters (plant, id);

      CREATE TABLE outbox (
        id bigserial PRIMARY KEY,
        channel text NOT NULL,
        key text,
        message text NOT NULL
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(
      'DROP TABLE outbox, dead_letters, snapshots, events, planning_claims, plants',
    );
  }
}
