import { DAY, HOUR, MINUTE, show } from '@shiftloop/plant';
import { type Cell, textOf } from '../read/sheet';
import { BadValue } from './bad-value';
import { type Decimal, numberOf } from './numbers';

export const EXCEL_EPOCH = Date.UTC(1899, 11, 30);

export const DURATION_UNITS = { seconds: 1000, minutes: MINUTE, hours: HOUR, days: DAY } as const;
export type DurationUnit = keyof typeof DURATION_UNITS;

const UNIT_WORDS: [RegExp, DurationUnit][] = [
  [/^(s|secs?|seconds?|sek|sekunden)$/, 'seconds'],
  [/^(m|mins?|minutes?|minuten)$/, 'minutes'],
  [/^(h|hrs?|hours?|std|stunden)$/, 'hours'],
  [/^(d|days?|tage)$/, 'days'],
];

export function unitIn(text: string): DurationUnit | undefined {
  const words =
    text
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? [];
  return UNIT_WORDS.find(([pattern]) => words.some((word) => pattern.test(word)))?.[1];
}

function isTimeCell(cell: Cell): cell is Date {
  return cell instanceof Date && cell.getTime() < 0;
}

/** Whether a cell holds a time of day and no date. */
export function looksLikeClock(cell: Cell): boolean {
  return (
    isTimeCell(cell) ||
    /^(\d{1,2}[:h]\d\d(:\d\d([.,]\d+)?)?\s*([ap]\.?m\.?)?|\d{1,2}\s*[ap]m|0([.,]\d+)?)$/i.test(
      textOf(cell),
    )
  );
}

/** Milliseconds since midnight. */
export function clockOf(cell: Cell): number {
  if (isTimeCell(cell)) return cell.getTime() - EXCEL_EPOCH;
  const text = textOf(cell);
  if (/^0([.,]\d{3,})?$/.test(text) || (typeof cell === 'number' && cell >= 0 && cell < 1))
    return Math.round(Number(text.replace(',', '.')) * 86_400) * 1000;
  const [, hours, minutes = '0', seconds = '0', half] =
    /^(\d{1,2})(?:[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?)?\s*(?:([ap])\.?m\.?)?$/i.exec(text) ?? [];
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  const time = Math.round(
    hour * HOUR + Number(minutes) * MINUTE + Number(seconds.replace(',', '.')) * 1000,
  );
  if (!(time <= DAY) || Number(minutes) > 59 || (half && Number(hours) > 12))
    throw new BadValue(`${show(text)} is not a time of day`);
  return time;
}

/** Milliseconds, from `1:30`, `1h 30m`, a spreadsheet's time, or a number in a known unit. */
export function durationOf(cell: Cell, decimal: Decimal, unit?: DurationUnit): number {
  if (isTimeCell(cell)) return cell.getTime() - EXCEL_EPOCH;
  const text = textOf(cell);
  const [, first, second, third] = /^(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/.exec(text) ?? [];
  if (first !== undefined) {
    const scale = unit === 'minutes' && third === undefined ? 1 / 60 : 1;
    return Math.round(
      scale * (Number(first) * HOUR + Number(second) * MINUTE + Number(third ?? 0) * 1000),
    );
  }
  const spelled = [...text.matchAll(/([\d.,]+)\s*(\p{L}+)/gu)];
  if (
    spelled.length > 0 &&
    spelled.every(([, , word]) => unitIn(word!)) &&
    spelled
      .map(([part]) => part)
      .join('')
      .replace(/\s/g, '') === text.replace(/\s/g, '')
  ) {
    return Math.round(
      spelled.reduce(
        (total, [, amount, word]) =>
          total + Number(amount!.replace(',', '.')) * DURATION_UNITS[unitIn(word!)!],
        0,
      ),
    );
  }
  const amount = numberOf(cell, decimal);
  if (!unit)
    throw new BadValue(
      `${show(text)} has no unit: give --duration-unit seconds, minutes, hours or days`,
    );
  if (amount < 0) throw new BadValue(`${show(text)} is negative`);
  return Math.round(amount * DURATION_UNITS[unit]);
}
