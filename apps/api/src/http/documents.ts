import { dirname } from 'node:path';
import type { INestApplication } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import type { KafkaSettings } from '@shiftloop/kafka';
import { StoreModule } from '@shiftloop/store';
import { ApiModule } from '../api.module';
import { asyncApiDocument, messageSchemas } from './async-api';
import { components } from './schemas';
import { createAdapter } from './server';

export function serveDocuments(
  app: NestFastifyApplication,
  version: string,
  topics: KafkaSettings['topics'],
): void {
  SwaggerModule.setup('docs', app, openApiDocument(app, version), {
    jsonDocumentUrl: 'docs/openapi.json',
    customSwaggerUiPath: dirname(require.resolve('#swagger-ui')),
    customSiteTitle: 'Shiftloop API',
  });
  const fastify = app.getHttpAdapter().getInstance();
  fastify.get('/docs/asyncapi.json', () => asyncApiDocument(version, topics));
  for (const [name, schema] of messageSchemas())
    fastify.get(`/docs/schemas/${name}.json`, () => schema);
}

/** The OpenAPI document without a database: a preview makes no instance of any provider. */
export async function describeApi(): Promise<OpenAPIObject> {
  const none = undefined as never;
  const root = { module: ApiModule, imports: [StoreModule.on(none, none, none)] };
  return openApiDocument(
    await NestFactory.create(root, createAdapter(), { preview: true, logger: ['error'] }),
    '0',
  );
}

function openApiDocument(app: INestApplication, version: string): OpenAPIObject {
  const base = new DocumentBuilder()
    .setTitle('Shiftloop')
    .setDescription("An event-sourced digital twin that plans a factory's next shift.")
    .setVersion(version)
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'from shiftloop keys create' })
    .setLicense('MIT', 'https://opensource.org/license/mit')
    .build();
  const document = SwaggerModule.createDocument(app, base);
  return { ...document, components: { ...document.components, schemas: components.schemas } };
}
