import { Controller, Get, Header, type OnModuleDestroy } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { ApiOperation, ApiProduces, ApiResponse, ApiTags } from '@nestjs/swagger';
import { Caller, Needs, Who } from '@shiftloop/api';
import type { FastifyInstance } from 'fastify';
import { collectDefaultMetrics, Counter, Registry } from 'prom-client';
import { EventLoopLag } from './event-loop-lag';

/** The longest wait of a timer: prom-client's monitor cannot be turned off. */
const NEVER_MS = 2 ** 31 - 1;

@ApiTags('Health')
@Controller('metrics')
export class MetricsController implements OnModuleDestroy {
  private readonly lag: EventLoopLag;

  constructor(
    private readonly registry: Registry,
    { httpAdapter }: HttpAdapterHost,
  ) {
    collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: NEVER_MS });
    this.lag = new EventLoopLag(registry);
    const requests = new Counter({
      name: 'shiftloop_http_requests_total',
      help: 'Requests that this process has answered',
      labelNames: ['method', 'route', 'status'],
      registers: [registry],
    });
    httpAdapter.getInstance<FastifyInstance>().addHook('onResponse', (request, reply, done) => {
      const { url: route = 'none' } = request.routeOptions;
      requests.inc({ method: request.method, route, status: reply.statusCode });
      done();
    });
  }

  onModuleDestroy(): void {
    this.lag.stop();
  }

  @Get()
  @Needs('read')
  @Header('content-type', Registry.PROMETHEUS_CONTENT_TYPE)
  @ApiOperation({ summary: 'Metrics for Prometheus. They name plants, so the key must be for all' })
  @ApiProduces('text/plain')
  @ApiResponse({ status: 200, description: 'The text format' })
  metrics(@Who() caller: Caller): Promise<string> {
    caller.requirePlant();
    this.lag.publish();
    return this.registry.metrics();
  }
}
