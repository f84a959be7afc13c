import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { scratchDirectory } from './cli';
import { eventually } from './eventually';
import { findProgram } from './find-program';

const NGINX = findProgram('nginx');

export const nginxMissing = NGINX ? undefined : 'nginx is not installed';

/** A proxy on loopback, with a location `/NAME/` for each set of directives. */
export async function startNginx(locations: Record<string, string>) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');

  const directory = scratchDirectory();
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  writeFileSync(
    join(directory, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {}
    http {
      access_log off;
      ${temporary.map((name) => `${name}_temp_path ${name};`).join(' ')}
      server {
        listen 127.0.0.1:${port};
        ${Object.entries(locations)
          .map(([name, directives]) => `location /${name}/ { ${directives} }`)
          .join('\n')}
      }
    }`,
  );
  const nginx = spawn(NGINX!, ['-p', directory, '-c', 'nginx.conf', '-e', 'error.log']);
  const ended = once(nginx, 'close');
  const url = `http://127.0.0.1:${port}`;
  await eventually(() => fetch(url, { method: 'HEAD' }), 20_000);
  return { url, stop: () => (nginx.kill(), ended) };
}
