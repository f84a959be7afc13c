import { Injectable } from '@nestjs/common';
import type { LoggedEvent } from '@shiftloop/plant';
import { DataSource } from 'typeorm';
import { selectEvents } from './select-events';

const PAGE_EVENTS = 1000;
/** As stored, which is compressed. A page always has its first event, however large. */
const PAGE_BYTES = 128 * 1024;

/** For readers that follow the log. Positions are gapless and in commit order, so none is skipped. */
@Injectable()
export class LogTail {
  constructor(private readonly database: DataSource) {}

  async heads(plants: string[]): Promise<Map<string, number>> {
    const rows = await this.database.query<{ id: string; position: string }[]>(
      'SELECT id, position FROM plants WHERE id = ANY($1)',
      [plants],
    );
    return new Map(rows.map(({ id, position }) => [id, Number(position)]));
  }

  after(plant: string, position: number): Promise<LoggedEvent[]> {
    return selectEvents(
      this.database,
      `plant = $1 AND position > $2 AND position <= (
         SELECT max(position) FROM (
           SELECT position, sum(pg_column_size(data)) OVER (ORDER BY position) - pg_column_size(data) AS before
           FROM events WHERE plant = $1 AND position > $2 AND position <= $2 + ${PAGE_EVENTS}
         ) sized WHERE before < ${PAGE_BYTES})
       ORDER BY position`,
      [plant, position],
    );
  }
}
