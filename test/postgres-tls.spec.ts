import { execFileSync, spawnSync } from 'node:child_process';
import { chownSync, copyFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EmbeddedPostgres, openDatabase } from '@shiftloop/store';
import { scratchDirectory } from '@test/cli';
import { query } from '@test/database';
import { eventually } from '@test/eventually';
import { describeUnless } from '@test/optional-suite';

const has = (program: string) => !spawnSync(program, ['--version']).error;
const IS_ENCRYPTED = 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()';

describeUnless(has('openssl') ? undefined : 'it needs openssl', 'TLS to Postgres', () => {
  const directory = scratchDirectory();
  const cluster = join(directory, 'postgres');
  let postgres: EmbeddedPostgres;

  function certify(name: string, subject: string, signer?: string) {
    const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${subject} -keyout ${name}.key -out ${name}.crt`;
    const signed = signer ? ` -CA ${signer}.crt -CAkey ${signer}.key` : '';
    execFileSync('openssl', (request + signed).split(' '), { cwd: directory, stdio: 'pipe' });
  }

  async function switchTls(ssl: 'on' | 'off') {
    await query(postgres.url, `ALTER SYSTEM SET ssl = ${ssl}`);
    await query(postgres.url, 'SELECT pg_reload_conf()');
    await eventually(async () => expect(await query(postgres.url, 'SHOW ssl')).toEqual([{ ssl }]));
  }

  beforeAll(async () => {
    postgres = await EmbeddedPostgres.start(directory);
    certify('ca', 'ca');
    certify('stranger', 'stranger');
    certify('server', 'localhost', 'ca');
    certify('client', 'shiftloop', 'ca');
    const { uid, gid } = statSync(cluster);
    for (const file of ['server.crt', 'server.key', 'ca.crt']) {
      copyFileSync(join(directory, file), join(cluster, file));
      chownSync(join(cluster, file), uid, gid);
    }
    const rules = [
      'host postgres all all scram-sha-256',
      'hostssl encrypted all all scram-sha-256',
      'hostnossl plain all all scram-sha-256',
      'hostssl certified all all cert',
    ];
    writeFileSync(join(cluster, 'pg_hba.conf'), rules.join('\n'));
    for (const name of ['encrypted', 'plain', 'certified'])
      await query(postgres.url, `CREATE DATABASE ${name}`);
    await query(postgres.url, `ALTER SYSTEM SET ssl_ca_file = 'ca.crt'`);
    await switchTls('on');
  });
  afterAll(() => postgres.stop());

  const urlOf = (target: string) =>
    postgres.url
      .replace(/127.0.0.1(:\d+\/)postgres$/, (_, port) => target.replace('/', port))
      .replace(/=(\w+\.(crt|key))/g, (_, file) => `=${encodeURIComponent(join(directory, file))}`);

  async function ours(target: string, env: Record<string, string> = {}) {
    const replaced = jest.replaceProperty(process, 'env', { ...process.env, ...env });
    try {
      const database = await openDatabase(urlOf(target));
      const [{ ssl }] = await database.query(IS_ENCRYPTED).finally(() => database.destroy());
      return ssl ? 'encrypted' : 'plain';
    } catch (error) {
      return (error as Error).message;
    } finally {
      replaced.restore();
    }
  }

  /** Where psql is installed, libpq itself has to agree. */
  async function expectLikeLibpq(target: string, outcome: string | RegExp, env = {}) {
    expect(await ours(target, env)).toEqual(
      typeof outcome === 'string' ? outcome : expect.stringMatching(outcome),
    );
    const { error, stdout } = spawnSync('psql', ['-XAtc', IS_ENCRYPTED, urlOf(target)], {
      env: { PATH: process.env.PATH, ...env },
      encoding: 'utf8',
    });
    if (!error) expect(stdout.trim()).toBe({ encrypted: 't', plain: 'f' }[outcome as string] ?? '');
  }

  const UNTRUSTED = /self.signed|unable to verify/;

  it.each<[string, string | RegExp]>([
    ['127.0.0.1/postgres', 'encrypted'],
    ['127.0.0.1/postgres?sslmode=disable', 'plain'],
    ['127.0.0.1/encrypted?sslmode=disable', /no encryption/],
    ['127.0.0.1/postgres?sslmode=allow', 'plain'],
    ['127.0.0.1/encrypted?sslmode=allow', 'encrypted'],
    ['127.0.0.1/postgres?sslmode=prefer', 'encrypted'],
    ['127.0.0.1/plain?sslmode=prefer', 'plain'],
    ['127.0.0.1/postgres?sslmode=prefer&sslrootcert=stranger.crt', 'plain'],
    ['127.0.0.1/postgres?sslmode=require', 'encrypted'],
    ['127.0.0.1/plain?sslmode=require', /no pg_hba.conf entry/],
    ['127.0.0.1/postgres?sslmode=require&sslrootcert=ca.crt', 'encrypted'],
    ['127.0.0.1/postgres?sslmode=require&sslrootcert=stranger.crt', UNTRUSTED],
    ['127.0.0.1/postgres?sslmode=verify-ca&sslrootcert=ca.crt', 'encrypted'],
    ['127.0.0.1/postgres?sslmode=verify-ca&sslrootcert=stranger.crt', UNTRUSTED],
    ['localhost/postgres?sslmode=verify-ca', UNTRUSTED],
    ['localhost/postgres?sslmode=verify-full&sslrootcert=ca.crt', 'encrypted'],
    ['127.0.0.1/postgres?sslmode=verify-full&sslrootcert=ca.crt', /does not match/],
    ['localhost/postgres?sslmode=verify-full', UNTRUSTED],
    ['localhost/postgres?sslrootcert=system&sslmode=verify-full', UNTRUSTED],
    ['localhost/postgres?sslmode=verify-full&sslrootcert=lost.crt', /lost.crt does not exist/],
    ['127.0.0.1/certified?sslmode=require&sslcert=client.crt&sslkey=client.key', 'encrypted'],
    ['127.0.0.1/certified?sslmode=require', /requires a valid client certificate/],
    ['127.0.0.1/postgres?sslmode=requrie', /sslmode must be one of/],
  ])('%s: %s', (target, outcome) => expectLikeLibpq(target, outcome));

  it('takes what the URL leaves open from the environment', async () => {
    const env = { PGSSLMODE: 'verify-full', PGSSLROOTCERT: join(directory, 'ca.crt') };
    await expectLikeLibpq('localhost/postgres', 'encrypted', env);
    await expectLikeLibpq('127.0.0.1/postgres', /does not match/, env);
    await expectLikeLibpq('127.0.0.1/postgres?sslmode=disable', 'plain', env);
    await expectLikeLibpq('127.0.0.1/postgres', 'encrypted', { PGSSLMODE: 'require' });
  });

  it.each<[string, string | RegExp]>([
    ['localhost/postgres?ssl=true', UNTRUSTED],
    ['localhost/postgres?sslrootcert=stranger.crt', UNTRUSTED],
    ['localhost/postgres?sslmode=no-verify', /^encrypted$/],
    ['localhost/postgres?ssl=0', /^plain$/],
  ])('%s means what it meant to 0.1.0', async (target, outcome) =>
    expect(await ours(target)).toMatch(outcome),
  );

  it('goes on under prefer, and not under require, when the server loses TLS', async () => {
    const database = await openDatabase(postgres.url);
    await switchTls('off');
    const slowly = `SELECT ssl FROM pg_stat_ssl, pg_sleep(0.1) WHERE pid = pg_backend_pid()`;
    const answers = await Promise.all([1, 2, 3].map(() => database.query(slowly)));
    await database.destroy();
    expect(answers).toContainEqual([{ ssl: false }]);
    await expectLikeLibpq('127.0.0.1/postgres?sslmode=require', /does not support SSL/);
    expect(await ours('127.0.0.1/nowhere')).toMatch(/^no pg_hba.conf entry[^;]*$/);
  });
});
