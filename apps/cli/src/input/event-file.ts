import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import {
  conflictReason,
  decodeEvent,
  eventKey,
  type Incoming,
  InvalidInput,
  type LoggedEvent,
  splitEvents,
} from '@shiftloop/plant';
import { readInput } from './read-input';

/** An event without a time gets that of the one before it, or at first `defaultTime`. */
export function readEventFile(path: string, plant: string, defaultTime: number): Incoming[] {
  let time = defaultTime;
  return splitEvents(readInput(path)).map(({ payload, place }) => {
    const id = createHash('sha256')
      .update(`${plant} ${place} `)
      .update(payload)
      .digest('hex')
      .slice(0, 32);
    const incoming = decodeEvent(
      { payload },
      { origin: `${basename(path)}, ${place}`, id, time, plant, onlyThisPlant: true },
    );
    if ('event' in incoming) time = incoming.event.time;
    return incoming;
  });
}

/** The log that a file gives, where there is nowhere to keep dead letters: any bad event is an error. */
export function logOf(batch: Incoming[]): (LoggedEvent & { origin: string })[] {
  const fingerprints = new Map<string, string>();
  const problems: string[] = [];
  const log: (LoggedEvent & { origin: string })[] = [];
  for (const incoming of batch) {
    const { origin } = incoming.delivery;
    if (!('event' in incoming)) {
      problems.push(`${origin}: ${incoming.reason}`);
      continue;
    }
    const known = fingerprints.get(eventKey(incoming.event));
    if (known === undefined) {
      fingerprints.set(eventKey(incoming.event), incoming.fingerprint);
      log.push({ ...incoming.event, position: log.length + 1, origin });
    } else if (known !== incoming.fingerprint)
      problems.push(`${origin}: ${conflictReason(incoming.event)}`);
  }
  if (problems.length > 0) throw new InvalidInput(problems);
  return log;
}
