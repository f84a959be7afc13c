import { escapeIdentifier } from 'pg';
import type { DataSource } from 'typeorm';

const INSUFFICIENT_PRIVILEGE = '42501';
const NO_SCHEMA = '3F000';

interface Names {
  role: string;
  database: string;
  /** Null if none on the search path exists. */
  schema: string | null;
}

export function explainRefusedConnection(error: Error, database: string, role: string): Error {
  if (codeOf(error) !== INSUFFICIENT_PRIVILEGE) return error;
  return withRemedy(error, [
    `GRANT CONNECT ON DATABASE ${escapeIdentifier(database)} TO ${escapeIdentifier(role)}`,
  ]);
}

/** If an error is for want of a right, adds the statements that give all that are missing. */
export async function explainRefusal(database: DataSource, error: Error): Promise<Error> {
  if (![INSUFFICIENT_PRIVILEGE, NO_SCHEMA].includes(codeOf(error))) return error;
  const remedy = await remedyFor(database, error.message).catch(() => []);
  return remedy.length > 0 ? withRemedy(error, remedy) : error;
}

/** For a service, which would otherwise start well and then refuse every event. */
export async function requireWriteAccess(database: DataSource): Promise<void> {
  const [{ allowed }] = await database.query<[{ allowed: boolean }]>(
    `SELECT has_table_privilege('events', 'INSERT') AS allowed`,
  );
  if (!allowed)
    throw withRemedy(
      new Error('this role may not add events'),
      tableGrants(await namesIn(database)),
    );
}

async function remedyFor(database: DataSource, message: string): Promise<string[]> {
  const names = await namesIn(database);
  const { role, schema } = names;
  if (schema === null)
    return [
      `CREATE SCHEMA shiftloop AUTHORIZATION ${role}`,
      `ALTER ROLE ${role} IN DATABASE ${names.database} SET search_path = shiftloop`,
    ];
  const [facts] = await database.query<
    [{ owner: string | null; inSchema: boolean; inDatabase: boolean }]
  >(
    `SELECT relowner::regrole::text AS owner,
       has_schema_privilege(pg_namespace.oid, 'USAGE') AND has_schema_privilege(pg_namespace.oid, 'CREATE') AS "inSchema",
       has_database_privilege(current_database(), 'CREATE') OR to_regnamespace('reporting') IS NOT NULL AS "inDatabase"
     FROM pg_namespace LEFT JOIN pg_class ON relnamespace = pg_namespace.oid AND relname = 'planning_claims'
     WHERE pg_namespace.oid = $1::regnamespace`,
    [schema],
  );
  const { owner, inSchema, inDatabase } = facts;
  if (owner !== null && owner !== role)
    return /for (table|sequence)/.test(message)
      ? tableGrants(names)
      : // Only the owner of a table or view may change it, as an upgrade does.
        [`GRANT ${owner} TO ${role}`];
  return [
    ...(inSchema ? [] : [`GRANT USAGE, CREATE ON SCHEMA ${schema} TO ${role}`]),
    ...(inDatabase ? [] : [`GRANT CREATE ON DATABASE ${names.database} TO ${role}`]),
  ];
}

function tableGrants({ schema, role }: Names): string[] {
  return [
    `GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA ${schema} TO ${role}`,
    `GRANT USAGE, SELECT ON ALL SEQUENCES IN SCHEMA ${schema} TO ${role}`,
  ];
}

/** Quoted where they need it. `current_schema` passes over a schema that the role may not use. */
async function namesIn(database: DataSource): Promise<Names> {
  const [names] = await database.query<[Names]>(
    `SELECT quote_ident(current_user) AS role, quote_ident(current_database()) AS database,
       quote_ident(coalesce(current_schema(), (
         SELECT nspname FROM regexp_split_to_table(current_setting('search_path'), ', *') WITH ORDINALITY AS path (name, place)
         JOIN pg_namespace ON name IN (nspname, quote_ident(nspname)) ORDER BY place LIMIT 1))) AS schema`,
  );
  return names;
}

function withRemedy(cause: Error, statements: string[]): Error {
  const lines = statements.map((statement) => `${statement};`);
  return new Error([`${cause.message}. Have an administrator run:`, ...lines].join('\n'), {
    cause,
  });
}

function codeOf(error: Error): string {
  return (error as { code?: string }).code ?? '';
}
