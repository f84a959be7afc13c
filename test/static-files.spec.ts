import { runServices } from '@test/services';

it('the files of the dashboard and of /docs have their types, can be cached, and are all that is served', async () => {
  const { http, stop } = await runServices();
  try {
    for (const [path, type] of Object.entries({
      '/': 'text/html',
      '/?plant=shop': 'text/html',
      '/main.js': 'javascript',
      '/style.css': 'text/css',
      '/docs/swagger-ui-bundle.js': 'javascript',
    })) {
      const first = await fetch(http.url + path);
      expect([first.status, first.headers.get('content-type')]).toEqual([
        200,
        expect.stringContaining(type),
      ]);
      const { byteLength } = await first.arrayBuffer();
      const head = await fetch(http.url + path, { method: 'HEAD' });
      expect(head.headers.get('content-length')).toBe(String(byteLength));
      const headers = { 'if-none-match': first.headers.get('etag')!, 'cache-control': 'max-age=0' };
      expect((await fetch(http.url + path, { headers })).status).toBe(304);
    }
    for (const path of ['/gone.js', '/v1', '/..%2F..%2Fpackage.json', '/docs/%00', '/docs/a/b'])
      expect(await http.request('GET', path)).toMatchObject({ status: 404, body: { status: 404 } });
  } finally {
    await stop();
  }
});
