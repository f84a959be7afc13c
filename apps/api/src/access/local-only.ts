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

/** Without keys, any web page that the user opens could otherwise call us, or point its own name at 127.0.0.1. */
export function refuseForeign({ headers }: FastifyRequest, corsOrigins: string[]): void {
  const { host = '', origin } = headers;
  const advice = 'is refused while there are no keys: make one with shiftloop keys create';
  if (!isLoopback(host.replace(/:\d+$/, '')))
    throw new ForbiddenException(`a foreign Host ${advice}`);
  if (origin !== undefined && origin !== `http://${host}` && !corsOrigins.includes(origin))
    throw new ForbiddenException(`a foreign Origin ${advice}`);
}
