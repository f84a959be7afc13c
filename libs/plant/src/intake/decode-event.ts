import { isRecord } from '../collections';
import {
  INPUT_EVENTS,
  type InputType,
  OWN_SOURCE,
  OWN_TYPES,
  type PlantEvent,
} from '../events/event-types';
import { pinComplaint } from '../events/pin-events';
import { withoutAdded } from '../schema/field';
import { InvalidInput } from '../schema/invalid-input';
import { identifier, type Shape } from '../schema/kinds';
import { parse } from '../schema/parse';
import { didYouMean, show } from '../schema/wording';
import { decodeText } from '../text/decode-text';
import { checkJsonSize } from '../text/json-size';
import { DAY, parseInstant } from '../time/instant';
import { parseInterval } from '../time/intervals';
import { Envelope } from './envelope';
import {
  type Delivery,
  fingerprintOf,
  type Incoming,
  type RawEvent,
  type WellFormed,
} from './incoming';

/** The source of an event that names none. */
export const PLAIN_SOURCE = 'plain';

const LONGEST_FORECAST_DAYS = 3660;

export const LARGEST_EVENT = 2 ** 20;

/** The one way from bytes to an event, for Kafka, HTTP and files. Bad input never throws. */
export function decodeEvent(raw: RawEvent, delivery: Delivery): Incoming {
  let subject: unknown;
  try {
    const document = documentOf(raw);
    subject = document.subject;
    const { plant, event, fingerprint, formerFingerprint } = validate(document, delivery);
    return { raw, delivery, plant, event, fingerprint, formerFingerprint };
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    const candidates = delivery.onlyThisPlant ? [delivery.plant] : [subject, delivery.plant];
    const plant = firstPlantId(candidates);
    return { raw, delivery, plant, reason: error.message.replaceAll('\n', '; ') };
  }
}

/** Whose dead letter some input is: the first of what it names that could be a plant's id. */
export function firstPlantId(candidates: unknown[]): string | undefined {
  return candidates.find((id) => identifier.complaint(id) === undefined) as string | undefined;
}

function documentOf({ payload, attributes }: RawEvent): Record<string, unknown> {
  const body = parseJson(payload);
  if (attributes) return { ...attributes, data: body };
  if (!isRecord(body)) refuse(`an event must be a JSON object, not ${show(body)}`);
  if (body.data !== undefined || typeof body.data_base64 !== 'string') return body;
  return { ...body, data: parseJson(Buffer.from(body.data_base64, 'base64')) };
}

function parseJson(bytes: Uint8Array): unknown {
  if (bytes.length > LARGEST_EVENT)
    refuse(`an event may have at most ${LARGEST_EVENT / 2 ** 20} MiB`);
  const text = decodeText(bytes);
  checkJsonSize(text);
  if (text.trim() === '') refuse('the message is empty');
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser quotes the input, which may hold what Postgres cannot store.
    return refuse(`not valid JSON: ${(error as Error).message.replace(/[\p{Cc}\p{Cs}]/gu, ' ')}`);
  }
}

function validate(document: Record<string, unknown>, delivery: Delivery): WellFormed {
  checkType(document.type);
  const envelope = parse(Envelope, document, { unknownKeys: 'drop' });
  if (envelope.specversion && !(envelope.id && envelope.source)) {
    refuse('a CloudEvent needs both id and source');
  }
  const shape: Shape = INPUT_EVENTS[envelope.type as InputType];
  const data = parse(shape, envelope.data, { path: 'data', unknownKeys: 'drop' });
  const time = envelope.time === undefined ? undefined : parseInstant(envelope.time);
  const { type, source = PLAIN_SOURCE, id = delivery.id } = envelope;
  const event = { source, id, type, time: time ?? delivery.time, data } as PlantEvent;
  checkMeaning(event);
  const former = withoutAdded(shape, data);
  // The time as sent: a resend without one arrives later, and is still the same event.
  return {
    plant: plantOf(envelope, delivery),
    event,
    fingerprint: fingerprintOf([type, time, data]),
    formerFingerprint: former && fingerprintOf([type, time, former]),
  };
}

function checkType(type: unknown): void {
  if (typeof type !== 'string' || Object.hasOwn(INPUT_EVENTS, type)) return;
  if (OWN_TYPES.some((own) => own === type)) refuse(`only Shiftloop writes ${type}`);
  refuse(`unknown event type ${show(type)}${didYouMean(type, Object.keys(INPUT_EVENTS))}`);
}

function checkMeaning(event: PlantEvent): void {
  if (event.source === OWN_SOURCE) refuse(`the source "${OWN_SOURCE}" is reserved`);
  if (event.type === 'event.retracted' && event.data.source === OWN_SOURCE) {
    refuse('definitions and plans cannot be retracted');
  }
  if (event.type === 'worker.joined' && event.data.crew !== undefined && event.data.shifts) {
    refuse('data has both crew and shifts: keep one');
  }
  const complaint = event.type === 'pin.placed' && pinComplaint(event.data);
  if (complaint) refuse(complaint);
  if (!('from' in event.data)) return;
  const { from, to } = parseInterval(event.data);
  if (to <= from) refuse('data.to must be after data.from');
  if (event.type === 'demand.forecast' && to - from > LONGEST_FORECAST_DAYS * DAY) {
    refuse(`a forecast may span at most ${LONGEST_FORECAST_DAYS} days`);
  }
}

function plantOf({ subject }: Envelope, delivery: Delivery): string {
  const plant = subject ?? delivery.plant;
  if (plant === undefined) refuse('no plant is named: set subject, or the record key on Kafka');
  if (delivery.onlyThisPlant && plant !== delivery.plant) {
    refuse(`subject is ${show(plant)}, but the plant is ${show(delivery.plant)}`);
  }
  const complaint = identifier.complaint(plant);
  if (complaint) refuse(`the plant id ${complaint}`);
  return plant;
}

function refuse(problem: string): never {
  throw new InvalidInput([problem]);
}
