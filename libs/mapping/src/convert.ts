import { formatInstant, kinds, parseInZone } from '@shiftloop/plant';
import { textOf } from './template';

const DECIMAL = /^[+-]?\d+(\.\d+)?$/;

/** Seconds since 1970 are in this range from 2001 to 2199. Each finer unit is a thousand times above it. */
const EPOCH_SECONDS = { least: 1e9, most: 7.25e9 };
const UNITS_IN_A_SECOND = [1, 1e3, 1e6, 1e9];

/** A foreign value in the form that a field takes, if there is one. Anything else is left to be refused. */
export function convert(value: unknown, kind: kinds.Kind, timeZone?: string): unknown {
  if (typeof value !== 'string' && typeof value !== 'number') return value;
  if (kind.complaint(value) === undefined) return value;
  const number = typeof value === 'number' || DECIMAL.test(value) ? Number(value) : undefined;
  if (kind === kinds.instant) {
    const time =
      number === undefined ? timeZone && parseInZone(`${value}`, timeZone) : fromEpoch(number);
    return time ? formatInstant(time) : value;
  }
  const { type } = kind.schema;
  if (type === 'string') return textOf(value);
  return type === 'number' || type === 'integer' ? (number ?? value) : value;
}

function fromEpoch(count: number): number | undefined {
  const units = UNITS_IN_A_SECOND.find(
    (units) => count / units >= EPOCH_SECONDS.least && count / units <= EPOCH_SECONDS.most,
  );
  return units && Math.round(count / (units / 1000));
}
