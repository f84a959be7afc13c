import { Injectable } from '@nestjs/common';
import type { LoggedEvent } from '@shiftloop/plant';
import { DataSource } from 'typeorm';
import { COLUMNS, selectEvents } from '../log/select-events';

/** Of a source whose ids begin with a time in a fixed number of digits. The end is excluded. */
interface Span {
  plant: string;
  source: string;
  fromId: string;
  untilId: string;
}

@Injectable()
export class SourceHistory {
  constructor(private readonly database: DataSource) {}

  /** In order of arrival, the events in each span, and those of the last time before it. */
  async around(spans: Span[]): Promise<{ plant: string; event: LoggedEvent }[]> {
    if (spans.length === 0) return [];
    const own = 'plant = span.of_plant AND source = span.of_source';
    const events = await selectEvents(
      this.database,
      `(plant, position) IN (
         SELECT found.* FROM unnest($1::text[], $2::text[], $3::text[], $4::text[])
           AS span (of_plant, of_source, from_id, until_id),
         LATERAL (
           SELECT plant, position FROM events WHERE ${own} AND id < until_id AND id >= coalesce(
             (SELECT left(max(id), length(from_id)) FROM events WHERE ${own} AND id < from_id), '')
           OFFSET 0
         ) found)
       ORDER BY position`,
      (['plant', 'source', 'fromId', 'untilId'] as const).map((key) =>
        spans.map((span) => span[key]),
      ),
      `plant, ${COLUMNS}`,
    );
    return events.map((event) => ({
      plant: (event as LoggedEvent & { plant: string }).plant,
      event,
    }));
  }
}
