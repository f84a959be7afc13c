import { dirname } from 'node:path';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';

// The chart library sets styles on its own elements.
const CONTENT_POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'self'";

export function serveDashboard(app: NestFastifyApplication): void {
  app
    .getHttpAdapter()
    .getInstance()
    .addHook('onSend', (_request, reply, _payload, done) => {
      if (reply.request.routeOptions.url?.startsWith('/docs') !== true)
        reply.header('content-security-policy', CONTENT_POLICY);
      done();
    });
  app.useStaticAssets({
    root: dirname(require.resolve('#dashboard')),
    wildcard: false,
    decorateReply: false,
  });
}
