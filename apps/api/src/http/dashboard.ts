import { dirname } from 'node:path';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';

export function serveDashboard(app: NestFastifyApplication): void {
  app.useStaticAssets({ root: dirname(require.resolve('#dashboard')) });
}
