import { hash } from 'node:crypto';
import type { PlantEvent } from '../events/event-types';
import { canonicalJson } from '../text/canonical-json';

/** One event as it came in, before anybody has looked at it. */
export interface RawEvent {
  payload: Uint8Array;
  /** The CloudEvents attributes of a binary-mode message, whose payload is only `data`. */
  attributes?: Record<string, string>;
}

/** What the transport knows, for the attributes that an event leaves out. */
export interface Delivery {
  /** Where it came from, for people: `http`, a topic and offset, a file and line. */
  origin: string;
  /** The id of an event that has none. The same on redelivery, where the transport can tell. */
  id: string;
  time: number;
  plant?: string;
  /** Refuse an event whose subject is another plant. */
  onlyThisPlant: boolean;
}

export interface WellFormed {
  plant: string;
  event: PlantEvent;
  /** Equal for a resend of the same content. */
  fingerprint: string;
  /** What an earlier release made of the same content, if it knew fewer of its fields. */
  formerFingerprint?: string;
}

export interface Malformed {
  plant?: string;
  reason: string;
}

export type Incoming = { raw: RawEvent; delivery: Delivery } & (WellFormed | Malformed);

export function fingerprintOf(content: unknown): string {
  return hash('sha256', canonicalJson(content), 'base64url').slice(0, 22);
}

export function conflictReason({ source, id }: PlantEvent): string {
  return (
    `conflict: source ${JSON.stringify(source)} already sent id ${JSON.stringify(id)} with other ` +
    'content. Give a correction a new id, or retract the first event'
  );
}
