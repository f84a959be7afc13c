import { BlockList, isIP } from 'node:net';
import { ForbiddenException } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export function isLoopback(host: string): boolean {
  const address = host.replace(/^\[(.*)\]$/, '$1');
  if (isIP(address) === 0) return address.toLowerCase() === 'localhost';
  return LOOPBACK.check(address, isIP(address) === 6 ? 'ipv6' : 'ipv4');
}

/** The headers by which proxies and tunnels name themselves or the client. */
const PROXY_HEADER =
  /^(forwarded(-.+)?|via|x-(original-)?forwarded(-.+)?|x-real-ip|(.+-)?(client|connecting)-ip|x-envoy-.+|x-arr-log-id)$/;

const ADVICE = 'is refused while there are no keys: make one with shiftloop keys create';

/** Without keys, any web page that the user opens could otherwise call us, or point its own name at 127.0.0.1. */
export function refuseForeign({ headers, protocol }: FastifyRequest, corsOrigins: string[]): void {
  const { host = '', origin } = headers;
  if (!isLoopback(host.replace(/:\d+$/, '')))
    throw new ForbiddenException(`a foreign Host ${ADVICE}`);
  if (origin !== undefined && origin !== `${protocol}://${host}` && !corsOrigins.includes(origin))
    throw new ForbiddenException(`a foreign Origin ${ADVICE}`);
}

/** A proxy on this machine connects from loopback, whoever its client is. */
export function refuseForwarded({ headers, raw }: FastifyRequest): void {
  const header = Object.keys(headers).find((name) => PROXY_HEADER.test(name));
  // A bare proxy_pass of nginx adds no header, but speaks HTTP/1.0, which hardly any client does.
  if (header === undefined && raw.httpVersion !== '1.0') return;
  throw new ForbiddenException(
    `a request through a proxy (it ${header ? `has the header ${header}` : 'uses HTTP/1.0'}) ${ADVICE}, ` +
      'or start with --allow-forwarded if the proxy itself checks who calls',
  );
}
