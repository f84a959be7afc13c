import { readdirSync } from 'node:fs';
import send from '@fastify/send';
import type { FastifyInstance } from 'fastify';

export interface StaticFolder {
  root: string;
  prefix?: string;
}

/** Serves the files that lie in a folder at the start. No other name reaches the file system. */
export function serveFolder(fastify: FastifyInstance, { root, prefix = '' }: StaticFolder): void {
  const files = new Set(readdirSync(root));
  fastify.get<{ Params: { file: string } }>(`${prefix}/:file`, async (request, reply) => {
    const file = request.params.file || 'index.html';
    if (!files.has(file)) return reply.callNotFound();
    const { statusCode, headers, stream } = await send(request.raw, encodeURI(file), { root });
    return reply.status(statusCode).headers(headers).send(stream);
  });
}
