import assert from 'node:assert';
import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from '@shiftloop/store';
import { ROOT } from './cli';
import { eventually } from './eventually';

const execute = promisify(execFile);
// The last release that Maven Central has with all that it needs to run.
const VERSION = '2.3.1.Final';
const NAME = `apicurio-registry-app-${VERSION}`;
const HOME = join(ROOT, '.cache', NAME);

async function fetchRegistry() {
  if (existsSync(HOME)) return;
  const partial = `${HOME}.${process.pid}`;
  await execute('mvn', [
    '-q',
    '-B',
    'dependency:copy',
    `-Dartifact=io.apicurio:apicurio-registry-app:${VERSION}:tar.gz:all`,
    `-DoutputDirectory=${partial}`,
  ]);
  await execute('tar', ['xzf', `${NAME}-all.tar.gz`], { cwd: partial });
  renameSync(partial, HOME);
}

/** Apicurio Registry on loopback, through its Confluent-compatible API. */
export class TestRegistry {
  private constructor(
    readonly url: string,
    private readonly process: ChildProcess,
  ) {}

  static async start() {
    await fetchRegistry();
    const port = await freePort();
    const flags = ['-Xmx256m', '-XX:TieredStopAtLevel=1', '-Dquarkus.http.host=127.0.0.1'];
    const process = spawn(
      'java',
      [...flags, `-Dquarkus.http.port=${port}`, '-jar', join(HOME, `${NAME}-runner.jar`)],
      { stdio: 'ignore' },
    );
    const url = `http://127.0.0.1:${port}/apis/ccompat/v6`;
    await eventually(async () => assert((await fetch(`${url}/subjects`)).ok), 120_000);
    return new TestRegistry(url, process);
  }

  /** The new schema's id. */
  async register(subject: string, schema: object, more = {}) {
    const answer = await fetch(`${this.url}/subjects/${encodeURIComponent(subject)}/versions`, {
      method: 'POST',
      headers: { 'content-type': 'application/vnd.schemaregistry.v1+json' },
      body: JSON.stringify({ schema: JSON.stringify(schema), ...more }),
    });
    const body = (await answer.json()) as { id: number };
    assert(answer.ok, JSON.stringify(body));
    return body.id;
  }

  async stop() {
    if (this.process.kill('SIGKILL')) await once(this.process, 'exit');
  }
}

/** As a registry's serializers write it: a zero, the schema's id, the value. */
export function withSchemaId(id: number, value: Buffer | string) {
  const prefix = Buffer.alloc(5);
  prefix.writeUInt32BE(id, 1);
  return Buffer.concat([prefix, Buffer.from(value)]);
}
