import { run, runJson, serve } from '@test/cli';
import { newDatabase } from '@test/database';
import { Http } from '@test/http';
import { nginxMissing, startNginx } from '@test/nginx';
import { describeUnless } from '@test/optional-suite';

const sending = (header: string) => `proxy_http_version 1.1; proxy_set_header ${header};`;
const TELLING = {
  bare: 'proxy_http_version 1.0;',
  standard: sending('Forwarded "for=$remote_addr"'),
  for: sending('X-Forwarded-For $proxy_add_x_forwarded_for'),
  proto: sending('X-Forwarded-Proto $scheme'),
  prefix: sending('X-Forwarded-Prefix /prefix'),
  real: sending('X-Real-IP $remote_addr'),
  via: sending('Via "1.1 nginx"'),
  cloudflare: sending('CF-Connecting-IP $remote_addr'),
};
const each = (value: unknown) =>
  Object.fromEntries(Object.keys(TELLING).map((name) => [name, value]));

describeUnless(nginxMissing, 'behind nginx on the same machine', () => {
  let nginx: Awaited<ReturnType<typeof startNginx>>;
  afterEach(() => nginx.stop());

  async function serveBehindNginx(args: string[], env: Record<string, string>) {
    const { http } = await serve(['--role', 'api', ...args], env);
    const locations = Object.entries({ ...TELLING, silent: 'proxy_http_version 1.1;' });
    nginx = await startNginx(
      Object.fromEntries(locations.map(([name, own]) => [name, `${own} proxy_pass ${http.url}/;`])),
    );
    return http;
  }
  const through = (name: string, key?: string) => new Http(`${nginx.url}/${name}`, key);
  async function statuses(path: string, key?: string) {
    const found: Record<string, number> = {};
    for (const name of Object.keys(TELLING))
      found[name] = (await through(name, key).request('GET', path)).status;
    return found;
  }

  it('a forwarded request needs a key, and is told how to get one', async () => {
    const env = { DATABASE_URL: await newDatabase(), SHIFTLOOP_ALLOW_FORWARDED: 'false' };
    const direct = await serveBehindNginx([], env);
    expect(await statuses('/v1/plants')).toEqual(each(403));
    expect(await statuses('/metrics')).toEqual(each(403));
    expect(await statuses('/health/ready')).toEqual(each(200));
    expect((await through('real').request('PUT', '/v1/plants/shop', {})).body.detail).toMatch(
      /proxy.*x-real-ip.*shiftloop keys create.*--allow-forwarded/,
    );
    expect(await direct.all('/plants')).toEqual([]);
    // The limit that docs/access.md states: this proxy leaves no trace.
    expect(await through('silent').all('/plants')).toEqual([]);

    const { key } = await runJson(['keys', 'create', 'mes', '--scope', 'read'], env);
    expect(await statuses('/v1/plants')).toEqual(each(401));
    expect(await statuses('/v1/plants', key)).toEqual(each(200));
  });

  it('--allow-forwarded lets it pass as local, until there is a key', async () => {
    const env = { DATABASE_URL: await newDatabase() };
    await serveBehindNginx(['--allow-forwarded'], env);
    expect(await statuses('/v1/plants')).toEqual(each(200));
    const foreign = { origin: 'https://else.example' };
    expect((await through('for').request('GET', '/v1/plants', undefined, foreign)).status).toBe(
      403,
    );

    await run(['keys', 'create', 'mes', '--scope', 'read'], env);
    expect(await statuses('/v1/plants')).toEqual(each(401));
  });
});
