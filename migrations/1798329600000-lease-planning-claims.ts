import type { MigrationInterface, QueryRunner } from 'typeorm';

export class LeasePlanningClaims1798329600000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE planning_claims ADD holder text, ADD expires_at timestamptz');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE planning_claims DROP holder, DROP expires_at');
  }
}
