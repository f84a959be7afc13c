import type { MigrationInterface, QueryRunner } from 'typeorm';

export class AddKeysAndOperation1797897600000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE api_keys (
        id text PRIMARY KEY,
        name text NOT NULL,
        hash text NOT NULL,
        scopes text[] NOT NULL,
        plants text[],
        created_at timestamptz NOT NULL,
        revoked_at timestamptz
      );

      ALTER TABLE plants ADD plans_slowly boolean NOT NULL DEFAULT false;

      ALTER TABLE dead_letters ADD resolved_at timestamptz;
      CREATE INDEX open_dead_letters ON dead_letters (id) WHERE resolved_at IS NULL;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE dead_letters DROP resolved_at;
      ALTER TABLE plants DROP plans_slowly;
      DROP TABLE api_keys;
    `);
  }
}
