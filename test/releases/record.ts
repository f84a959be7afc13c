import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ApiKeys } from '@shiftloop/store';
import { run, runJson } from '@test/cli';
import type { Http } from '@test/http';
import { ms } from '@test/plants';
import { runServices } from '@test/services';
import type { Command } from 'commander';
import { createProgram } from '../../apps/cli/src/program';

const source = (name: string) => readFileSync(join(__dirname, name), 'utf8');
/** Those of the first release, and one of each type that came later. */
export const EVENTS = source('events.jsonl') + source('added-events.jsonl');
export const NOW = ms('07:00', 6);
export const PLANT = '/v1/plants/fixture';
const PROJECTIONS =
  'state attendance skill-matrix cover machines stock shifts anomalies events actions plans workers/w1/stand-ins overview risks orders-at-risk order-book load week shift-work file'.split(
    ' ',
  );

export interface Exchange {
  method: string;
  path: string;
  body?: unknown;
  status: number;
  answer?: unknown;
}

/** Each route with its scope, and each command with its flags and variables. */
export async function surfaceOf(http: Http) {
  const { paths } = (await http.request('GET', '/docs/openapi.json')).body;
  const routes = Object.entries<object>(paths).flatMap(([path, methods]) =>
    Object.entries<any>(methods).flatMap(
      ([method, { parameters = [], 'x-scope': scope = 'public' }]) =>
        [scope, ...parameters.map(({ name }: any) => name)].map(
          (part) => `${method} ${path} ${part}`,
        ),
    ),
  );
  const flagsOf = (command: Command, path: string): string[] => [
    path,
    ...command.options.flatMap(({ long, envVar }) =>
      [long, envVar].flatMap((name) => (name ? `${path} ${name}` : [])),
    ),
    ...command.commands.flatMap((below) => flagsOf(below, `${path} ${below.name()}`)),
  ];
  return [...routes, ...flagsOf(createProgram(), 'shiftloop')];
}

/** Writes the fixtures of a release. `url` is an empty database that the pg_dump on PATH can read. */
export async function record(directory: string, url: string) {
  const services = await runServices({ url });
  const { key } = await services.app
    .get(ApiKeys)
    .create({ name: 'fixture', scopes: ['admin'], plants: null });
  const http = services.http.as(key);
  const exchange = async (method: string, path: string, body?: unknown): Promise<Exchange> => {
    const { status, body: answer } = await http.request(method, path, body);
    return { method, path, body, status, answer };
  };

  const writes = [
    await exchange('PUT', PLANT, source('plant.yaml')),
    await exchange('POST', `${PLANT}/events`, EVENTS),
    await exchange(
      'POST',
      `${PLANT}/imports?as=orders`,
      'order,product,quantity,due\no9,frame,5,2026-01-07\n',
    ),
    await exchange('DELETE', `${PLANT}/workers/w2/name`),
    await exchange('POST', '/v1/dead-letters/1/resubmit', {
      type: 'stock.counted',
      data: { material: 'tube', quantity: 380 },
    }),
  ];
  for (const time of [ms('06:00'), ms('13:00'), NOW]) await services.tick(time);
  const reads = [];
  for (const path of [
    PLANT,
    '/v1/plants',
    '/v1/dead-letters',
    ...PROJECTIONS.map((name) => `${PLANT}/${name}`),
  ])
    reads.push(await exchange('GET', path));
  const surface = await surfaceOf(http);
  await services.stop();

  mkdirSync(directory);
  const dump = execFileSync('pg_dump', ['--inserts', '--no-owner', '--no-comments', url], {
    encoding: 'utf8',
  });
  writeFileSync(
    join(directory, 'database.sql'),
    dump.replace(/^(\\|--).*\n/gm, '').replace(/\n+/g, '\n'),
  );
  writeFileSync(
    join(directory, 'log.ndjson'),
    (await run(['export', 'fixture'], { DATABASE_URL: url })).stdout,
  );
  await runJson(['backup', join(directory, 'database.backup')], { DATABASE_URL: url });
  // The key opens only this dump.
  writeFileSync(
    join(directory, 'requests.json'),
    `${JSON.stringify({ key, surface, writes, reads })}\n`,
  );
}
