import { HttpException, UnauthorizedException } from '@nestjs/common';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { ApiKeys, type KeyRing } from '@shiftloop/store';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { RateLimiterMemory, type RateLimiterRes } from 'rate-limiter-flexible';
import { Caller } from './caller';
import { isLoopback, refuseForeign, refuseForwarded } from './local-only';

export interface AccessSettings {
  host: string;
  corsOrigins: string[];
  /** While there are no keys, take a request through a proxy on this machine as a local one. */
  allowForwarded?: boolean;
  /** Requests in a second, for each key or address. */
  rateLimit: number;
}

/** The rate is a mean over this time, which leaves room for bursts. */
const RATE_SECONDS = 10;

/** Checks each request before its body is read. Call it before the routes are added. */
export function guardRoutes(app: NestFastifyApplication, settings: AccessSettings): void {
  const gate = new Gate(app.get(ApiKeys), settings);
  const fastify = app.getHttpAdapter().getInstance();
  if (settings.corsOrigins.length > 0)
    app.enableCors({ origin: settings.corsOrigins, methods: ['GET', 'POST', 'PUT', 'DELETE'] });
  fastify.addHook('onRoute', ({ method, url, config }) => {
    if (url.startsWith('/v1') && !config?.scope)
      throw new Error(`${String(method)} ${url} declares no scope`);
  });
  fastify.addHook('onRequest', (request, reply) => gate.admit(request, reply));
}

class Gate {
  private readonly limiter: RateLimiterMemory;
  private readonly isLocal: boolean;

  constructor(
    private readonly keys: ApiKeys,
    private readonly settings: AccessSettings,
  ) {
    this.isLocal = isLoopback(settings.host);
    this.limiter = new RateLimiterMemory({
      points: settings.rateLimit * RATE_SECONDS,
      duration: RATE_SECONDS,
    });
  }

  async admit(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const { url = '', config } = request.routeOptions;
    // They have to answer whatever Postgres does, and tell nothing about a plant.
    if (url.startsWith('/health/')) return;
    const ring = await this.keys.lastKnownRing();
    if (this.isOpen(ring)) {
      refuseForeign(request, this.settings.corsOrigins);
      if (!this.settings.allowForwarded) refuseForwarded(request);
    }
    if (!config.scope) return;

    const [, secret = ''] = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '') ?? [];
    const key = ring.find(secret);
    await this.limitRate(key?.id ?? request.ip, reply);
    if (!key && !this.isOpen(ring)) {
      reply.header('www-authenticate', 'Bearer');
      throw new UnauthorizedException(
        secret ? 'the key is unknown or revoked' : 'send a key as Authorization: Bearer …',
      );
    }
    request.caller = new Caller(key, async () => {
      const later = await this.keys.lastKnownRing();
      return this.isOpen(later) || later.find(secret) !== undefined;
    });
    request.caller.requireScope(config.scope);
    const { id: plant } = request.params as { id?: string };
    if (plant !== undefined) request.caller.requirePlant(plant);
  }

  private isOpen(ring: KeyRing): boolean {
    return this.isLocal && ring.isEmpty;
  }

  private async limitRate(sender: string, reply: FastifyReply): Promise<void> {
    await this.limiter.consume(sender).catch(({ msBeforeNext }: RateLimiterRes) => {
      reply.header('retry-after', Math.ceil(msBeforeNext / 1000));
      throw new HttpException(`the limit is ${this.settings.rateLimit} requests a second`, 429);
    });
  }
}
