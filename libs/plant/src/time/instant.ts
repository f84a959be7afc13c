import { DateTime } from 'luxon';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The end of an open interval. Finite, because state must survive JSON. */
export const FOREVER = 8.64e15;

const LATEST = Date.UTC(2200, 0, 1);
const DATE = /^\d{4}-\d\d-\d\d$/;
const LOCAL_TIME = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?)?$/;
const INSTANT = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)$/i;
/** Those that Date.parse reads as they are: a day that each year has, and no leap second. */
const USUAL_INSTANT =
  /^\d{4}-(?!02-(29|3)|(04|06|09|11)-31)\d\d-\d\dT\d\d:\d\d:[0-5]\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;

export function isDate(text: string): boolean {
  if (!DATE.test(text)) return false;
  // Date.parse turns 30 February into a day in March.
  return new Date(text).getUTCDate() === Number(text.slice(8));
}

/** An event's time is read once to validate it, and straight after to use it. */
let lastInstant = { text: '', time: NaN };

/**
 * Reads a time with an offset, from 1970 to 2199. Anything else is NaN. Stored fingerprints hold its
 * results, and the SQL function `reporting.instant` has to give the same.
 */
export function parseInstant(text: string): number {
  if (text !== lastInstant.text) lastInstant = { text, time: readInstant(text) };
  return lastInstant.time;
}

function readInstant(text: string): number {
  if (USUAL_INSTANT.test(text)) return inRange(Date.parse(text));
  const [, date, clock, offset] = INSTANT.exec(text) ?? [];
  if (!date || !isDate(date)) return NaN;
  // RFC 3339 allows a leap second, and JavaScript does not.
  const withoutLeap = clock!.replace(/^(\d\d:\d\d):60.*/, '$1:59.999');
  return inRange(Date.parse(`${date}T${withoutLeap}${offset}`.toUpperCase()));
}

/** Like `parseInstant`, but a date or a time without an offset is read in the given zone. */
export function parseInZone(text: string, zone: string): number {
  return LOCAL_TIME.test(text) ? inRange(fromWallClock(text, zone)) : parseInstant(text);
}

/** A skipped time moves forward with the clocks. Of a time that occurs twice, the first counts. */
export function fromWallClock(text: string, zone: string): number {
  const local = DateTime.fromISO(text.replace(' ', 'T'), { zone });
  // Left to itself, luxon picks one of the two by today's offset.
  return Math.min(...local.getPossibleOffsets().map((reading) => reading.toMillis()));
}

export function formatInstant(time: number): string {
  return new Date(time).toISOString();
}

function inRange(time: number): number {
  return time >= 0 && time < LATEST ? time : NaN;
}
