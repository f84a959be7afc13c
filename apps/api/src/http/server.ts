import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { sendProblem } from './problem.filter';
import { components } from './schemas';

const LARGEST_BODY = 64 * 1024 * 1024;

/** Use it with `bodyParser: false`: routes get bytes, so that bad input can be kept as it came. */
export function createAdapter(): FastifyAdapter {
  const adapter = new FastifyAdapter({
    bodyLimit: LARGEST_BODY,
    routerOptions: { maxParamLength: 2000 },
    frameworkErrors: (error: FastifyError, _request: FastifyRequest, reply: FastifyReply): void =>
      sendProblem(reply, { status: error.statusCode ?? 400, detail: error.message }),
  });
  const fastify = adapter.getInstance();
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) =>
    done(null, body),
  );
  return adapter;
}

export function serveOpenApi(app: NestFastifyApplication, version: string): void {
  const base = new DocumentBuilder()
    .setTitle('Shiftloop')
    .setDescription("An event-sourced digital twin that plans a factory's next shift.")
    .setVersion(version)
    .setLicense('MIT', 'https://opensource.org/license/mit')
    .build();
  const document = SwaggerModule.createDocument(app, base);
  document.components = { schemas: components.schemas };
  SwaggerModule.setup('docs', app, document, {
    jsonDocumentUrl: 'docs/openapi.json',
    customSiteTitle: 'Shiftloop API',
  });
}
