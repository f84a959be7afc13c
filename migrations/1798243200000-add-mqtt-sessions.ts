import type { MigrationInterface, QueryRunner } from 'typeorm';

export class AddMqttSessions1798243200000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE mqtt_sessions (
        client_id text PRIMARY KEY,
        holder text NOT NULL,
        held_until timestamptz NOT NULL,
        filters text[] NOT NULL
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE mqtt_sessions');
  }
}
