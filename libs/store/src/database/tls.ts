import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';

/** False: without TLS. */
export type Transport = ConnectionOptions | false;

const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];
const FILES = {
  sslrootcert: 'root.crt',
  sslcrl: 'root.crl',
  sslcert: 'postgresql.crt',
  sslkey: 'postgresql.key',
};
const OWN_PARAMETER = /^(ssl|sslmode|sslrootcert|sslcrl|sslcert|sslkey|sslpassword)(=|$)/;

/**
 * Reads a URL's TLS parameters as libpq does, which pg does not. Gives the URL without them, and the
 * transports to try, in order.
 */
export function readTls(url: string): { url: string; transports: Transport[] } {
  const [, address = '', query = ''] = /^([^?]*)\??(.*)$/s.exec(url)!;
  const others = query.split('&').filter((part) => part !== '' && !OWN_PARAMETER.test(part));
  return {
    url: others.length > 0 ? `${address}?${others.join('&')}` : address,
    transports: transportsFor(new URLSearchParams(query)),
  };
}

function transportsFor(parameters: URLSearchParams): Transport[] {
  const mode = modeOf(parameters);
  if (!MODES.includes(mode))
    throw new Error(`sslmode must be one of ${MODES.join(', ')}, not "${mode}"`);
  const trustsSystem = setting(parameters, 'sslrootcert') === 'system';
  if (trustsSystem && mode !== 'verify-full')
    throw new Error('sslrootcert=system needs sslmode=verify-full');
  if (mode === 'disable') return [false];

  const ca = trustsSystem ? undefined : fileOf(parameters, 'sslrootcert');
  const tls: ConnectionOptions = {
    ca,
    crl: fileOf(parameters, 'sslcrl'),
    cert: fileOf(parameters, 'sslcert'),
    key: fileOf(parameters, 'sslkey'),
    passphrase: parameters.get('sslpassword') ?? undefined,
    rejectUnauthorized: ca !== undefined || mode.startsWith('verify'),
    // Anybody can get a certificate from a public authority, so with those the name always counts.
    ...(ca && mode !== 'verify-full' && { checkServerIdentity: () => undefined }),
  };
  if (mode === 'allow') return [false, tls];
  if (mode !== 'prefer') return [tls];
  return parameters.get('sslnegotiation') === 'direct' ? [tls] : [tls, false];
}

/** Beside libpq's modes there are pg's own ways to ask for TLS, which keep their meaning. */
function modeOf(parameters: URLSearchParams): string {
  const ssl = parameters.get('ssl');
  const implied =
    ['sslrootcert', 'sslcert', 'sslkey'].some((name) => parameters.has(name)) ||
    parameters.get('sslnegotiation') === 'direct' ||
    process.env.PGSSLROOTCERT === 'system';
  const mode =
    parameters.get('sslmode') ||
    (ssl && ({ 0: 'disable', false: 'disable', 'no-verify': 'require' }[ssl] ?? 'verify-full')) ||
    process.env.PGSSLMODE ||
    (implied ? 'verify-full' : 'prefer');
  return mode === 'no-verify' ? 'require' : mode;
}

function setting(parameters: URLSearchParams, name: string): string | undefined {
  return parameters.get(name) || process.env[`PG${name.toUpperCase()}`] || undefined;
}

function fileOf(parameters: URLSearchParams, name: keyof typeof FILES): Buffer | undefined {
  const named = setting(parameters, name);
  if (named !== undefined && !existsSync(named)) throw new Error(`${name} ${named} does not exist`);
  const path = named ?? join(usualDirectory(), FILES[name]);
  return existsSync(path) ? readFileSync(path) : undefined;
}

function usualDirectory(): string {
  if (process.platform === 'win32') return join(process.env.APPDATA ?? '', 'postgresql');
  try {
    return join(homedir(), '.postgresql');
  } catch {
    // A container's user may have no home.
    return '/.postgresql';
  }
}
