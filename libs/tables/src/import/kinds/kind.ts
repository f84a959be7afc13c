import { addTo, DAY, formatInstant } from '@shiftloop/plant';
import type { FieldName } from '../headers';
import type { Fact, Moment, Reader } from '../reader';

export interface Kind {
  /** In the order in which they claim columns. */
  fields: readonly FieldName[];
  read(reader: Reader): Fact[];
}

export const SPAN_FIELDS = ['from', 'to', 'fromTime', 'toTime', 'date', 'duration'] as const;

const NO_END = Date.UTC(2199, 0, 1);

const STATUSES = {
  holds:
    'approved accepted confirmed taken active open new released planned scheduled closed done completed complete shipped delivered valid ok yes genehmigt'.split(
      ' ',
    ),
  void: 'cancelled canceled rejected denied declined refused withdrawn deleted void revoked no storniert abgelehnt'.split(
    ' ',
  ),
  undecided: 'pending requested submitted draft beantragt'.split(' '),
};

/** Whether a row's status keeps it out of the import. */
export function isWithdrawn(reader: Reader): boolean {
  const status = reader.isBlank('status') ? 'holds' : reader.keyword('status', STATUSES);
  if (status === 'undecided')
    reader.context.notes.add('rows that still wait for approval were left out');
  if (status === 'void') reader.context.notes.add('cancelled and rejected rows were left out');
  return status !== 'holds';
}

/** A start, and an end from an end or a duration. `to` is undefined where the row has neither. */
export function spanOf(reader: Reader, usualUnit?: 'hours'): { start: Moment; to?: number } {
  const start = reader.moment('from', 'fromTime', 'date');
  if (reader.isBlank('to') && reader.isBlank('toTime'))
    return {
      start,
      to: reader.isBlank('duration') ? undefined : start.time + reader.duration(usualUnit),
    };

  const end = reader.moment(
    'to',
    'toTime',
    ...(['date', 'from', 'fromTime'] as const).filter((field) => reader.hasDate(field)),
  );
  // A time of day before the start is on the next day, unless the row gives the end its own date.
  const hasOwnDate = reader.hasDate('to') || reader.hasDate('toTime');
  const to =
    !hasOwnDate && end.time < start.time
      ? reader.localTime(end.day + DAY + (end.time - reader.localTime(end.day)))
      : reader.endOf(end);
  reader.check(
    to >= start.time,
    reader.isBlank('to') ? 'toTime' : 'to',
    'it ends before it starts',
  );
  return { start, to: to >= NO_END ? undefined : to };
}

export function formatEnd(time: number | undefined): string | undefined {
  return time === undefined || time >= NO_END ? undefined : formatInstant(time);
}

/** Gives a repeated id a suffix, since the same id again would amend the first row. Cancelled rows count last. */
export function distinguish(facts: Fact[], key: string): Fact[] {
  const seen = new Map<unknown, number>();
  for (const { data } of facts.toSorted(
    (a, b) => Number(a.withdrawn ?? false) - Number(b.withdrawn ?? false),
  )) {
    const id = String(data[key]);
    addTo(seen, id, 1);
    if (seen.get(id)! > 1) data[key] = `${id} #${seen.get(id)}`;
  }
  return facts;
}
