import { basename } from 'node:path';
import { type CollectedEvent, EventCollector, EventDecoder } from '@shiftloop/library';
import type { Incoming } from '@shiftloop/plant';
import { streamEvents } from '@shiftloop/tables';
import { decodingOf, openInput } from './read-input';

const BATCH = 2000;

export interface EventFile {
  path: string;
  plant: string;
  /** For an event without a time, if none before it has one either. */
  defaultTime: number;
  encoding?: string;
}

/** In batches. The definitions and plans of an exported log are passed over. */
export async function* readEventFile({
  path,
  plant,
  defaultTime,
  encoding,
}: EventFile): AsyncGenerator<Incoming[]> {
  const decoder = new EventDecoder(basename(path), plant, defaultTime);
  let batch: Incoming[] = [];
  for await (const texts of streamEvents(openInput(path), decodingOf(path, encoding))) {
    for (const text of texts) {
      const incoming = decoder.decode(text);
      if (!incoming || batch.push(incoming) < BATCH) continue;
      yield batch;
      batch = [];
    }
  }
  yield batch;
}

/** A collector that can fill itself from a file. */
export class MemoryLog extends EventCollector {
  static async of(file: EventFile): Promise<CollectedEvent[]> {
    const log = new MemoryLog();
    for await (const batch of readEventFile(file)) log.add(batch);
    return log.events;
  }
}
