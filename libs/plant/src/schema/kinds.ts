import { isTimeZone } from 'class-validator';
import { isRecord } from '../collections';
import { isDate, parseInstant, parseInZone } from '../time/instant';
import { didYouMean, show } from './wording';

export type Shape<T extends object = object> = new () => T;
export type JsonSchema = Record<string, unknown>;

/** What a field may hold. One kind yields both its validation and its JSON Schema. */
export interface Kind {
  schema: JsonSchema;
  /** Completes "<field> …" for a value that does not fit. */
  complaint(value: unknown): string | undefined;
  /** The class of a nested object. */
  shape?: Shape;
  /** What may stand in that object's place. */
  plain?: Kind;
  /** The kind of a list's items, or of a dictionary's values. */
  element?: Kind;
}

const LARGEST_AMOUNT = 1e12;
// Postgres can store neither NUL nor half of a surrogate pair.
const UNSTORABLE = /[\0\p{Surrogate}]/u;

function isString(value: unknown): value is string {
  return typeof value === 'string';
}

function simple(schema: JsonSchema, expected: string, fits: (value: unknown) => boolean): Kind {
  return {
    schema,
    complaint: (value) => (fits(value) ? undefined : `must be ${expected}, not ${show(value)}`),
  };
}

export function text(maxLength: number, minLength = 1): Kind {
  return {
    schema: { type: 'string', minLength, maxLength },
    complaint(value): string | undefined {
      if (typeof value === 'number') return `must be text: put ${value} in quotes`;
      if (!isString(value)) return `must be text, not ${show(value)}`;
      if (value.length < minLength) return 'must not be empty';
      if (value.length > maxLength) return `must be at most ${maxLength} characters long`;
      if (UNSTORABLE.test(value)) return `holds a NUL or a lone surrogate: ${show(value)}`;
      return undefined;
    },
  };
}

export function number(minimum: number, maximum: number): Kind {
  return simple(
    { type: 'number', minimum, maximum },
    `a number from ${minimum} to ${maximum === LARGEST_AMOUNT ? '1e12' : maximum}`,
    (value) => Number.isFinite(value) && Number(value) >= minimum && Number(value) <= maximum,
  );
}

export function integer(minimum: number, maximum = Number.MAX_SAFE_INTEGER): Kind {
  return simple(
    { type: 'integer', minimum, maximum },
    `a whole number from ${minimum} to ${maximum}`,
    (value) => Number.isInteger(value) && Number(value) >= minimum && Number(value) <= maximum,
  );
}

export function oneOf(choices: readonly string[]): Kind {
  return {
    schema: { type: 'string', enum: choices },
    complaint: (value) =>
      choices.includes(value as string)
        ? undefined
        : `must be one of ${choices.join(', ')}, not ${show(value)}${didYouMean(value, choices)}`,
  };
}

export function shape(nested: Shape): Kind {
  return { ...simple({ type: 'object' }, 'an object', isRecord), shape: nested };
}

export function listOf(element: Kind, minItems = 0): Kind {
  const expected = minItems > 0 ? 'a list that is not empty' : 'a list';
  const fits = (value: unknown): boolean => Array.isArray(value) && value.length >= minItems;
  return { ...simple({ type: 'array', minItems }, expected, fits), element };
}

export function dictionaryOf(element: Kind): Kind {
  return { ...simple({ type: 'object' }, 'an object of ids and values', isRecord), element };
}

/** One of several shapes. Only for what Shiftloop itself writes: the parts are not validated. */
export function union(...shapes: Shape[]): Kind {
  return simple({ oneOf: shapes }, 'an object', isRecord);
}

/** A plain value, or an object that says more. */
export function orShape(plain: Kind, nested: Shape): Kind {
  return {
    schema: {},
    complaint: (value) => (isRecord(value) ? undefined : plain.complaint(value)),
    shape: nested,
    plain,
  };
}

export function nullable(kind: Kind): Kind {
  return {
    ...kind,
    schema: { ...kind.schema, nullable: true },
    complaint: (value) => (value === null ? undefined : kind.complaint(value)),
  };
}

export const identifier = text(200);
export const prose = text(2000, 0);
export const amount = number(0, LARGEST_AMOUNT);
export const positiveAmount = number(1e-6, LARGEST_AMOUNT);
export const fraction = number(0, 1);
export const anyNumber = simple({ type: 'number' }, 'a number', Number.isFinite);
export const anyObject = simple({ type: 'object' }, 'an object', isRecord);
export const flag = simple(
  { type: 'boolean' },
  'true or false',
  (value) => typeof value === 'boolean',
);

export const instant = simple(
  { type: 'string', format: 'date-time' },
  'a time from 1970 to 2199 with an offset, such as 2026-01-05T06:00:00+01:00',
  (value) => isString(value) && !Number.isNaN(parseInstant(value)),
);

export const localInstant = simple(
  { type: 'string' },
  'a time from 1970 to 2199, such as 2026-01-05T06:00:00+01:00',
  (value) => isString(value) && !Number.isNaN(parseInZone(value, 'UTC')),
);

export const date = simple(
  { type: 'string', format: 'date' },
  'a date such as 2026-12-25',
  (value) => isString(value) && isDate(value),
);

const TIME_OF_DAY = /^(([01]?\d|2[0-3]):[0-5]\d|24:00)$/;
export const timeOfDay = simple(
  { type: 'string', pattern: TIME_OF_DAY.source },
  'a time of day such as "06:00"',
  (value) => isString(value) && TIME_OF_DAY.test(value),
);

export const timeZone = simple(
  { type: 'string' },
  'a time zone such as Europe/Berlin',
  (value) => isString(value) && isTimeZone(value),
);

/** What Shiftloop writes about input, which is as long as the input's faults are many. */
export const explanation = simple({ type: 'string' }, 'text', isString);
