import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import {
  conflictReason,
  decodeEvent,
  eventKey,
  type Incoming,
  InvalidInput,
  type LoggedEvent,
  OWN_SOURCE,
} from '@shiftloop/plant';
import { streamEvents } from '@shiftloop/tables';
import { decodingOf, openInput } from './read-input';

const BATCH = 2000;
const OWN_EVENT = new RegExp(`^\\{"specversion":"1.0","position":\\d+,"source":"${OWN_SOURCE}",`);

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
  let time = defaultTime;
  let batch: Incoming[] = [];
  for await (const texts of streamEvents(openInput(path), decodingOf(path, encoding))) {
    for (const { payload, place } of texts) {
      const delivery = {
        origin: `${basename(path)}, ${place}`,
        // Most events bring their own id, and a hash for each of a million takes seconds.
        get id(): string {
          return createHash('sha256')
            .update(`${plant} ${place} `)
            .update(payload)
            .digest('hex')
            .slice(0, 32);
        },
        time,
        plant,
        onlyThisPlant: true,
      };
      const incoming = decodeEvent({ payload }, delivery);
      if ('event' in incoming) time = incoming.event.time;
      else if (OWN_EVENT.test(Buffer.from(payload).toString())) continue;
      if (batch.push(incoming) < BATCH) continue;
      yield batch;
      batch = [];
    }
  }
  yield batch;
}

/** Collects a log in memory, where there is nowhere to keep dead letters: any bad event is an error. */
export class MemoryLog {
  private readonly fingerprints = new Map<string, string>();
  private readonly problems: string[] = [];
  private readonly log: (LoggedEvent & { origin: string })[] = [];

  static async of(file: EventFile): Promise<MemoryLog['events']> {
    const log = new MemoryLog();
    for await (const batch of readEventFile(file)) log.add(batch);
    return log.events;
  }

  get events(): (LoggedEvent & { origin: string })[] {
    if (this.problems.length > 0) throw new InvalidInput(this.problems);
    return this.log;
  }

  add(batch: Incoming[]): void {
    for (const incoming of batch) {
      const { origin } = incoming.delivery;
      if (!('event' in incoming)) {
        this.problems.push(`${origin}: ${incoming.reason}`);
        continue;
      }
      const known = this.fingerprints.get(eventKey(incoming.event));
      if (known === undefined) {
        this.fingerprints.set(eventKey(incoming.event), incoming.fingerprint);
        this.log.push({ ...incoming.event, position: this.log.length + 1, origin });
      } else if (known !== incoming.fingerprint)
        this.problems.push(`${origin}: ${conflictReason(incoming.event)}`);
    }
  }
}
