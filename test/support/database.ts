import { randomUUID } from 'node:crypto';
import { Client } from 'pg';

export async function query(url: string, sql: string, parameters?: unknown[]) {
  const client = new Client(url);
  await client.connect();
  return (await client.query(sql, parameters).finally(() => client.end())).rows;
}

/** The URL of a new, empty database on the suite's Postgres. */
export async function newDatabase() {
  const server = process.env.TEST_POSTGRES_URL!;
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await query(server, `CREATE DATABASE ${name}`);
  return server.replace(/postgres$/, name);
}
