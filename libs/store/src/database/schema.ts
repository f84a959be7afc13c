import type { EntityManager, MigrationInterface } from 'typeorm';
import { LOCKS } from './advisory-locks';

const NAME_TAKEN = ['42P06', '42P07', '42710'];

/** The migrations that a database has had. All runs on one connection, since a pooler may have no second. */
export class Schema {
  private constructor(
    private readonly transaction: EntityManager,
    readonly applied: string[],
    /** False until the list is in `shiftloop_migrations`. */
    private hasOwnList: boolean,
  ) {}

  /** Until the transaction ends, no other process migrates. */
  static async lock(transaction: EntityManager): Promise<Schema> {
    await transaction.query('SELECT pg_advisory_xact_lock($1)', [LOCKS.migrations]);
    return Schema.read(transaction);
  }

  static async read(transaction: EntityManager): Promise<Schema> {
    // Many programs have a table `migrations`, in which 0.1.0 kept its list too.
    const [{ own, shared }] = await transaction.query<[{ own: boolean; shared: boolean }]>(
      `WITH tables AS (
         SELECT pg_class.oid, relname FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
         WHERE nspname = current_schema())
       SELECT EXISTS (SELECT FROM tables WHERE relname = 'shiftloop_migrations') AS own,
         EXISTS (SELECT FROM tables WHERE relname = 'planning_claims') AND EXISTS (
           SELECT FROM tables JOIN pg_attribute ON attrelid = oid WHERE relname = 'migrations' AND attname = 'name') AS shared`,
    );
    const rows =
      own || shared
        ? await transaction.query<{ name: string }[]>(
            `SELECT name FROM ${own ? 'shiftloop_migrations' : 'migrations'} ORDER BY name`,
          )
        : [];
    const known = namesOf(transaction.dataSource.migrations);
    const names = rows.map(({ name }) => name);
    const unknown = names.find((name) => !known.includes(name));
    if (own && unknown)
      throw new Error(`a later release has migrated it (${unknown}): upgrade this Shiftloop`);
    return new Schema(
      transaction,
      known.filter((name) => names.includes(name)),
      own,
    );
  }

  get known(): string[] {
    return namesOf(this.transaction.dataSource.migrations);
  }

  /** Runs those of the given migrations that are still to run. */
  async migrate(wanted: string[] = this.known): Promise<void> {
    try {
      if (!this.hasOwnList) await this.startOwnList();
      for (const migration of this.transaction.dataSource.migrations) {
        const { name } = migration.constructor;
        if (this.applied.includes(name) || !wanted.includes(name)) continue;
        await migration.up(this.transaction.queryRunner!);
        await this.transaction.query('INSERT INTO shiftloop_migrations VALUES ($1)', [name]);
        this.applied.push(name);
      }
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      if (!NAME_TAKEN.includes(code)) throw error;
      throw new Error(
        `${message}, and is not Shiftloop's. Nothing was changed: give Shiftloop a database${code === '42P06' ? '' : ' or a schema'} of its own`,
        { cause: error },
      );
    }
  }

  private async startOwnList(): Promise<void> {
    const { transaction, applied } = this;
    await transaction.query('CREATE TABLE shiftloop_migrations (name text PRIMARY KEY)');
    this.hasOwnList = true;
    if (applied.length === 0) return;
    await transaction.query('INSERT INTO shiftloop_migrations SELECT unnest($1::text[])', [
      applied,
    ]);
    // 0.1.0 refuses a list with a name that it does not know. One that is shared has such names already.
    await transaction.query(
      `INSERT INTO migrations (timestamp, name) SELECT 1798070400000, 'MovedToShiftloopMigrations1798070400000'
       WHERE NOT EXISTS (SELECT FROM migrations WHERE name <> ALL($1))`,
      [applied],
    );
  }
}

function namesOf(migrations: MigrationInterface[]): string[] {
  return migrations.map((migration) => migration.constructor.name);
}
