import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { request, type RequestOptions } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { connect as connectSecurely } from 'node:tls';
import { run, scratchDirectory, start } from '@test/cli';
import { newDatabase } from '@test/database';
import { eventually } from '@test/eventually';
import { describeUnless } from '@test/optional-suite';
import { shop } from '@test/plants';

const EC = ['ec', '-pkeyopt', 'ec_paramgen_curve:P-256'];

function certificate(kind = EC, protection = ['-nodes']) {
  const directory = scratchDirectory();
  const [cert, key] = [join(directory, 'cert.pem'), join(directory, 'key.pem')];
  const subject = ['-subj', '/CN=shiftloop', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', ...kind, ...protection, ...subject, '-out', cert, '-keyout', key],
    { stdio: 'ignore' },
  );
  return { cert, key, ca: readFileSync(cert), flags: ['--tls-cert', cert, '--tls-key', key] };
}

const ask = (url: string, options: RequestOptions, body?: object) =>
  new Promise<IncomingMessage>((resolve, reject) =>
    request(url, { agent: false, ...options }, (response) => resolve(response.resume()))
      .on('error', reject)
      .end(body && JSON.stringify(body)),
  );

async function listening(args: string[]) {
  const command = start([...args, '--port', '0'], { DATABASE_URL: await newDatabase() });
  await eventually(() => expect(command.output.stderr).toMatch(/Listening on|error/));
  expect(command.output.stderr).toContain('Listening on https://127.0.0.1:');
  return { ...command, url: /https:[\d/.:]+/.exec(command.output.stderr)![0] };
}

const missing = spawnSync('openssl', ['version']).error && 'openssl is not installed';

describeUnless(missing, 'TLS for HTTP', () => {
  it('serves the API and a stream, knows its own origin, and stops with clients connected', async () => {
    const { ca, flags } = certificate();
    const { url, stop } = await listening(['serve', ...flags]);
    const define = async (origin: string) =>
      (await ask(`${url}/v1/plants/shop`, { ca, method: 'PUT', headers: { origin } }, shop()))
        .statusCode;
    const plain = url.replace('https', 'http');
    expect([await define(plain), await define(url)]).toEqual([403, 201]);
    await expect(fetch(`${plain}/health/live`)).rejects.toThrow();

    let heard = '';
    const stream = await ask(`${url}/v1/plants/shop/stream`, {
      ca,
      headers: { 'last-event-id': '0' },
    });
    stream.on('data', (chunk) => (heard += chunk)).on('error', () => undefined);
    await eventually(() => expect(heard).toContain('plant.defined'));

    // Browsers open connections ahead of need, and a port check never starts its handshake.
    const address = { host: '127.0.0.1', port: Number(new URL(url).port) };
    const [mute, unused] = [connect(address), connectSecurely({ ...address, ca })];
    for (const socket of [mute, unused]) socket.on('error', () => undefined);
    await once(unused, 'secureConnect');
    expect(await stop()).toMatchObject({ status: 0 });
  });

  it('the demo takes up a renewed certificate, and keeps the old one while the pair is broken', async () => {
    const [first, second] = [certificate(), certificate()];
    const { url, output, stop } = await listening(['demo', '--speed', '1', ...first.flags]);
    const status = async (ca: Buffer) => (await ask(url, { ca })).statusCode;

    copyFileSync(second.cert, first.cert);
    await eventually(() => expect(output.stderr).toMatch(/stays in use.*is not the key of/));
    expect(await status(first.ca)).toBe(200);

    copyFileSync(second.key, first.key);
    await eventually(async () => expect(await status(second.ca)).toBe(200));
    await expect(status(first.ca)).rejects.toThrow(/self.signed/);
    expect(await stop()).toMatchObject({ status: 0 });
  });

  it('names what is wrong with the files, before it opens a database', async () => {
    const { cert, key, ca } = certificate();
    const locked = certificate(EC, ['-passout', 'pass:secret']);
    const cut = join(scratchDirectory(), 'cut.pem');
    writeFileSync(cut, Buffer.concat([ca, ca.subarray(0, 200)]));
    const cases: [string, string | undefined, string][] = [
      [cert, undefined, '--tls-cert and --tls-key go together'],
      [cert, `${key}.gone`, `cannot read ${key}.gone: there is no such file`],
      [key, cert, `${key} holds no certificate`],
      [cert, cert, `${cert} holds no private key`],
      [locked.cert, locked.key, `${locked.key} needs a passphrase`],
      [cert, certificate(['rsa:2048']).key, `is not the key of the certificate in ${cert}`],
      [cut, key, `${cut} cannot be used`],
    ];
    for (const [certFile, keyFile, message] of cases) {
      const flags = ['--tls-cert', certFile, ...(keyFile ? ['--tls-key', keyFile] : [])];
      expect(await run(['serve', ...flags], { DATABASE_URL: 'no URL' })).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(message),
      });
    }
  });
});
