import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Get, Optional, Res } from '@nestjs/common';
import { ApiOperation, ApiResponse, ApiTags } from '@nestjs/swagger';
import { OutboxRelay } from '@shiftloop/controller';
import { KafkaIngest, MqttIngest } from '@shiftloop/ingest';
import type { FastifyReply } from 'fastify';
import { DataSource } from 'typeorm';

interface Health {
  status: 'ok' | 'unavailable';
  /** `ok`, or what is wrong. */
  checks?: Record<string, string>;
}

const DATABASE_TIMEOUT_MS = 2000;

@ApiTags('Health')
@Controller('health')
export class HealthController {
  constructor(
    private readonly database: DataSource,
    @Optional() private readonly kafka?: KafkaIngest,
    @Optional() private readonly mqtt?: MqttIngest,
    @Optional() private readonly relay?: OutboxRelay,
  ) {}

  @Get('live')
  @ApiOperation({ summary: 'Whether the process answers' })
  @ApiResponse({ status: 200, description: 'It does' })
  live(): Health {
    return { status: 'ok' };
  }

  @Get('ready')
  @ApiOperation({
    summary: "Whether Postgres and, for this process's roles, the brokers can be reached",
  })
  @ApiResponse({ status: 200, description: 'They can' })
  @ApiResponse({ status: 503, description: '`checks` says what is wrong' })
  async ready(@Res({ passthrough: true }) reply: FastifyReply): Promise<Health> {
    const checks = {
      postgres: await this.pingDatabase(),
      ...(this.kafka && { kafkaInput: this.kafka.problem ?? 'ok' }),
      ...(this.mqtt && { mqttInput: this.mqtt.problem ?? 'ok' }),
      ...Object.fromEntries(
        [...(this.relay?.problems ?? [])].map(([broker, problem = 'ok']) => [
          `${broker}Output`,
          problem,
        ]),
      ),
    };
    const isReady = Object.values(checks).every((check) => check === 'ok');
    reply.status(isReady ? 200 : 503);
    return { status: isReady ? 'ok' : 'unavailable', checks };
  }

  private pingDatabase(): Promise<string> {
    const ping = this.database.query('SELECT 1').then(
      () => 'ok',
      () => 'it cannot be reached',
    );
    return Promise.race([ping, sleep(DATABASE_TIMEOUT_MS, 'it does not answer', { ref: false })]);
  }
}
