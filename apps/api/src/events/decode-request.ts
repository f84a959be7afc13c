import { isUtf8 } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { setImmediate as breathe } from 'node:timers/promises';
import {
  binaryAttributes,
  checkJsonSize,
  decodeEvent,
  type Delivery,
  type Incoming,
  InvalidInput,
  type RawEvent,
  splitEvents,
} from '@shiftloop/plant';

export const MOST_EVENTS = 200_000;
const EVENTS_BETWEEN_BREATHS = 1000;

/** A large request is decoded in stretches, so that others are answered meanwhile. */
export async function decodeRequest(
  body: Buffer,
  headers: IncomingHttpHeaders,
  delivery: Pick<Delivery, 'plant' | 'origin' | 'time'>,
): Promise<Incoming[]> {
  const decoded: Incoming[] = [];
  for (const raw of rawEvents(body, headers)) {
    decoded.push(decodeEvent(raw, { ...delivery, id: randomUUID(), onlyThisPlant: true }));
    if (decoded.length % EVENTS_BETWEEN_BREATHS === 0) await breathe();
  }
  return decoded;
}

function rawEvents(body: Buffer, headers: IncomingHttpHeaders): RawEvent[] {
  const attributes = binaryAttributes(
    Object.entries(headers).map(([name, value]) => [
      name,
      name.startsWith('ce-') ? unescapeHeader(name, String(value)) : String(value),
    ]),
    'ce-',
  );
  if (attributes) return [{ payload: body, attributes }];
  checkJsonSize(body.toString('latin1'), { nesting: false });
  return splitEvents(body, MOST_EVENTS).map(({ payload }) => ({ payload }));
}

/** The HTTP binding of CloudEvents lets senders quote a value, and percent-encodes what is not ASCII. */
function unescapeHeader(name: string, value: string): string {
  const unquoted = /^".*"$/.test(value) ? value.slice(1, -1).replace(/\\(.)/g, '$1') : value;
  const bytes = unquoted.replace(/%([0-9a-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  const decoded = Buffer.from(bytes, 'latin1');
  if (!isUtf8(decoded)) throw new InvalidInput([`the header ${name} is not percent-encoded UTF-8`]);
  return decoded.toString();
}
