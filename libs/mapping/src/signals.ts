import {
  canonicalJson,
  ensure,
  type EventType,
  groupBy,
  type Incoming,
  keyOf,
  type PlantEvent,
  type WellFormed,
} from '@shiftloop/plant';

// A machine repeats its state every few seconds, and only a change of it is an event. What a signal
// last said is read from the log, so it holds through restarts and across processes.

export const SIGNAL_PREFIX = 'signal:';

/** As a signal's first word these end nothing: the machine was simply running. */
const ENDINGS: EventType[] = ['machine.repaired', 'supplier.restored'];

/** What a signal says at one time. Its `source` names the signal. */
type Reading = Incoming & WellFormed & { isReading: true };

/** Where a signal's readings in a batch lie, as the beginnings of ids. The end is excluded. */
export interface SignalSpan {
  plant: string;
  source: string;
  fromId: string;
  untilId: string;
}

/** An event that a signal has given before. */
export type Change = Pick<WellFormed, 'plant' | 'event'>;

/** Its id begins with its time, so that the log's index of ids finds a signal's last event. */
export function asReading(incoming: Incoming & WellFormed): Reading {
  const { event } = incoming;
  return {
    ...incoming,
    event: { ...event, id: `${idPrefixOf(event.time)}-${event.id}` },
    isReading: true,
  };
}

export function spansOf(batch: Incoming[]): SignalSpan[] {
  return [...groupBy(batch.filter(isReading), signalOf).values()].map((readings) => {
    const times = readings.map(({ event }) => event.time).sort((a, b) => a - b);
    const { plant, event } = readings[0]!;
    const [fromId, untilId] = [idPrefixOf(times[0]!), idPrefixOf(times.at(-1)! + 1)];
    return { plant, source: event.source, fromId, untilId };
  });
}

/**
 * The batch without the readings that say what their signal said before. `earlier` holds, in order
 * of arrival, at least each signal's events in its span and the last one before it.
 */
export function withoutRepeats(batch: Incoming[], earlier: Change[]): Incoming[] {
  const idOf = (change: Change): string => keyOf(signalOf(change), change.event.id);
  const stored = new Set(earlier.map(idOf));
  const redelivered = new Set(batch.filter(isReading).map(idOf));
  // One that comes again counts from its place in the batch, or it would precede its own past.
  const changes = groupBy(
    earlier.filter((change) => !redelivered.has(idOf(change))),
    signalOf,
  );
  return batch.filter((incoming) => {
    if (!isReading(incoming)) return true;
    const own = ensure(changes, signalOf(incoming), () => []);
    const isKept = stored.has(idOf(incoming)) || isChange(incoming.event, own);
    if (isKept) own.push(incoming);
    return isKept;
  });
}

export function isReading(incoming: Incoming): incoming is Reading {
  return 'isReading' in incoming;
}

function isChange({ type, time, data }: PlantEvent, changes: Change[]): boolean {
  let last: PlantEvent | undefined;
  for (const { event } of changes)
    if (event.time <= time && event.time >= (last?.time ?? 0)) last = event;
  if (!last) return !ENDINGS.includes(type);
  return last.type !== type || canonicalJson(last.data) !== canonicalJson(data);
}

function signalOf({ plant, event }: Change): string {
  return keyOf(plant, event.source);
}

/** Digits alone, and always as many, sort the same under every collation. */
function idPrefixOf(time: number): string {
  return String(time).padStart(13, '0');
}
