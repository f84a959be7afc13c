import {
  conflictReason,
  eventKey,
  type Incoming,
  InvalidInput,
  type LoggedEvent,
} from '@shiftloop/plant';

export type CollectedEvent = LoggedEvent & { origin: string };

/** Collects a log in memory, where there is nowhere to keep dead letters: any bad event is an error. */
export class EventCollector {
  private readonly fingerprints = new Map<string, string>();
  private readonly problems: string[] = [];
  private readonly log: CollectedEvent[] = [];

  get events(): CollectedEvent[] {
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
