import { createHash, randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Clock, InvalidInput, show } from '@shiftloop/plant';
import { DataSource } from 'typeorm';
import { ApiKeyRow } from '../database/entities';

export type ApiKey = Omit<ApiKeyRow, 'hash'>;

/** Services look at the table at most this often, so that requests with bad keys cost Postgres nothing. */
const FRESH_MS = 250;

/** A secret has 256 random bits, so a fast hash is as safe as a slow one. */
function hashOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

export class KeyRing {
  private readonly byHash: Map<string, ApiKey>;

  constructor(rows: ApiKeyRow[]) {
    this.byHash = new Map(rows.map(({ hash, ...key }) => [hash, key]));
  }

  /** Revoked keys count too, or revoking the last one would open the door. */
  get isEmpty(): boolean {
    return this.byHash.size === 0;
  }

  get all(): ApiKey[] {
    return [...this.byHash.values()];
  }

  find(secret: string): ApiKey | undefined {
    const key = this.byHash.get(hashOf(secret));
    return key?.revokedAt === null ? key : undefined;
  }
}

@Injectable()
export class ApiKeys {
  private latest?: { askedAt: number; ring: Promise<KeyRing> };
  private lastKnown?: KeyRing;

  constructor(
    private readonly database: DataSource,
    private readonly clock: Clock,
  ) {}

  /** The secret is returned this once. It works everywhere by the time this resolves. */
  async create(
    grant: Pick<ApiKey, 'name' | 'scopes' | 'plants'>,
  ): Promise<ApiKey & { key: string }> {
    const id = randomBytes(6).toString('hex');
    const secret = `slk_${id}_${randomBytes(32).toString('base64url')}`;
    const key = { id, ...grant, createdAt: new Date(this.clock.now()), revokedAt: null };
    await this.database.manager.insert(ApiKeyRow, { ...key, hash: hashOf(secret) });
    await sleep(FRESH_MS);
    return { ...key, key: secret };
  }

  async revoke(id: string): Promise<void> {
    const [, count] = await this.database.query<[unknown, number]>(
      'UPDATE api_keys SET revoked_at = coalesce(revoked_at, $2) WHERE id = $1',
      [id, new Date(this.clock.now()).toISOString()],
    );
    if (count === 0)
      // The message must not repeat a whole key that was given by mistake.
      throw new InvalidInput([
        `there is no key with the id ${show(id.slice(0, 16))}: see keys list`,
      ]);
    await sleep(FRESH_MS);
  }

  ring(): Promise<KeyRing> {
    if (!this.latest || performance.now() - this.latest.askedAt >= FRESH_MS) {
      const ring = this.database.manager
        .find(ApiKeyRow, { order: { createdAt: 'ASC' } })
        .then((rows) => (this.lastKnown = new KeyRing(rows)));
      this.latest = { askedAt: performance.now(), ring };
    }
    return this.latest.ring;
  }

  /** For what has to go on while Postgres is away, when no key can be revoked either. */
  lastKnownRing(): Promise<KeyRing> {
    return this.ring().catch((error: Error) => this.lastKnown ?? Promise.reject(error));
  }
}
