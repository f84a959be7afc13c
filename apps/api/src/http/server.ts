import type { Server } from 'node:https';
import { pipeline, type Readable, Transform } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { DynamicModule, NestApplicationOptions } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { sendProblem } from './problem.filter';
import { serveFolder, type StaticFolder } from './static-files';
import { followRenewals, type KeyPair, type TlsSource } from './tls';
import { dropUnusedOnClose } from './unused-connections';

const LARGEST_BODY = 64 * 2 ** 20;
/** Of all requests that are being read or answered. Each byte becomes several once it is parsed. */
const BODIES_AT_ONCE = 2 * LARGEST_BODY;
/** Bodies up to this size are always taken, so that large ones cannot crowd out live events. */
const SMALL_BODY = 64 * 2 ** 10;
const RECEIVING_MS = 300_000;

// The chart library and Swagger UI set styles on their own elements.
const HEADERS = {
  'content-security-policy':
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
};

/** Nest would load @fastify/static, whose dependencies ask for a later Node than ours. */
class Adapter extends FastifyAdapter {
  override useStaticAssets(folder: StaticFolder): void {
    serveFolder(this.getInstance(), folder);
  }
}

/** An application that speaks HTTP, or with `tls` HTTPS alone. */
export function createApp(
  root: DynamicModule,
  options: NestApplicationOptions,
  tls?: TlsSource,
): Promise<NestFastifyApplication> {
  const httpsOptions = tls?.read();
  const adapter = createAdapter(httpsOptions);
  if (tls) followRenewals(adapter.getInstance().server as Server, tls);
  return NestFactory.create(root, adapter, { ...options, httpsOptions });
}

/** Use it with `bodyParser: false`: routes get bytes, so that bad input can be kept as it came. */
export function createAdapter(https?: KeyPair): FastifyAdapter {
  const adapter = new Adapter({
    ...(https && { https }),
    bodyLimit: LARGEST_BODY,
    requestTimeout: RECEIVING_MS,
    // A problem document is sent instead.
    return503OnClosing: false,
    routerOptions: { maxParamLength: 2000 },
    frameworkErrors: (error: FastifyError, _request: FastifyRequest, reply: FastifyReply): void =>
      sendProblem(reply, { status: error.statusCode ?? 400, detail: error.message }),
  });
  const fastify = adapter.getInstance();
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) =>
    done(null, body),
  );
  const held = { bytes: 0 };
  fastify.addHook('preParsing', (request, reply, payload, done) =>
    done(
      null,
      ['POST', 'PUT', 'DELETE'].includes(request.method)
        ? measured(request, reply, payload, held)
        : payload,
    ),
  );

  dropUnusedOnClose(fastify);
  let isClosing = false;
  fastify.addHook('preClose', (done) => ((isClosing = true), done()));
  fastify.addHook('onSend', (_request, reply, _payload, done) => {
    reply.headers(HEADERS);
    // A client that keeps its connection open would hold the shutdown up.
    if (isClosing) reply.header('connection', 'close');
    done();
  });
  return adapter;
}

/** The body, unpacked, and counted against `held` until it is answered. */
function measured(
  request: FastifyRequest,
  reply: FastifyReply,
  payload: Readable,
  held: { bytes: number },
): Readable {
  let size = 0;
  reply.raw.once('close', () => (held.bytes -= size));
  const body = new Transform({
    transform(chunk: Buffer, _encoding, done): void {
      if (reply.raw.destroyed) return done(new Error('the client has left'));
      size += chunk.length;
      held.bytes += chunk.length;
      if (size <= SMALL_BODY || held.bytes <= BODIES_AT_ONCE) return done(null, chunk);
      done(
        Object.assign(new Error('too many large requests are under way. Send it again'), {
          statusCode: 429,
        }),
      );
    },
  });
  // Not a pipeline from the request, which would close the connection before the refusal is sent.
  payload.once('error', (error) => body.destroy(error));
  if (request.headers['content-encoding']?.toLowerCase() !== 'gzip') return payload.pipe(body);
  const unpacked = Object.assign(body, { receivedEncodedLength: 0 });
  payload.on('data', (chunk: Buffer) => (unpacked.receivedEncodedLength += chunk.length));
  return pipeline(payload.pipe(createGunzip()), unpacked, () => undefined);
}
