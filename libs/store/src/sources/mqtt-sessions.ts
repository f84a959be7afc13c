import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';

const LEASE_SECONDS = 10;

/** A broker has room for one connection in a session, so ingest processes take turns. */
@Injectable()
export class MqttSessions {
  private readonly holder = randomUUID();

  constructor(private readonly database: DataSource) {}

  /**
   * Takes the session, or keeps it for a while longer. Gives every filter that it has ever had, or
   * undefined if another process holds it.
   */
  async claim(clientId: string, filters: string[]): Promise<string[] | undefined> {
    const [row] = await this.database.query<{ filters: string[] }[]>(
      `INSERT INTO mqtt_sessions AS session (client_id, holder, held_until, filters)
       VALUES ($1, $2, now() + interval '${LEASE_SECONDS} s', $3)
       ON CONFLICT (client_id) DO UPDATE SET holder = $2, held_until = excluded.held_until,
         filters = ARRAY(SELECT DISTINCT unnest(session.filters || excluded.filters))
       WHERE session.holder = $2 OR session.held_until < now()
       RETURNING filters`,
      [clientId, this.holder, filters],
    );
    return row?.filters;
  }

  async release(): Promise<void> {
    await this.database.query('UPDATE mqtt_sessions SET held_until = now() WHERE holder = $1', [
      this.holder,
    ]);
  }
}
