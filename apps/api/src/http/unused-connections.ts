import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';

/**
 * Browsers connect ahead of need, and a port check never starts its TLS handshake. Node does not
 * count a connection as idle before its first request, so these would hold a shutdown up.
 */
export function dropUnusedOnClose(fastify: FastifyInstance): void {
  // By peer, since under TLS a request's socket is another object than the connection's.
  const unused = new Map<string, Socket>();
  const peerOf = ({ remoteAddress, remotePort }: Socket): string =>
    `${remoteAddress} ${remotePort}`;
  fastify.server.on('connection', (socket: Socket) => {
    const peer = peerOf(socket);
    unused.set(peer, socket);
    socket.once('close', () => unused.delete(peer));
  });
  fastify.server.on('request', ({ socket }: IncomingMessage) => unused.delete(peerOf(socket)));
  fastify.addHook('preClose', (done) => {
    for (const socket of unused.values()) socket.destroy();
    done();
  });
}
