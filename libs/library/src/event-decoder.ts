import { createHash } from 'node:crypto';
import { decodeEvent, type EventText, type Incoming, OWN_SOURCE } from '@shiftloop/plant';

const OWN_EVENT = new RegExp(`^\\{"specversion":"1.0","position":\\d+,"source":"${OWN_SOURCE}",`);

/** Decodes the events of one file or list, in their order. */
export class EventDecoder {
  constructor(
    private readonly name: string,
    private readonly plant: string,
    /** For an event without a time. From then on it is that of the event before. */
    private time: number,
  ) {}

  /** Undefined for the definitions and plans of an exported log, which are passed over. */
  decode({ payload, place }: EventText): Incoming | undefined {
    const { plant, time } = this;
    const delivery = {
      origin: `${this.name}, ${place}`,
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
    if ('event' in incoming) this.time = incoming.event.time;
    else if (OWN_EVENT.test(Buffer.from(payload).toString())) return undefined;
    return incoming;
  }
}
