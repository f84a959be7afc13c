import {
  calendarOf,
  catalogueOf,
  DAY,
  formatInstant,
  HOUR,
  InvalidInput,
  isRostered,
  show,
} from '@shiftloop/plant';
import { type Cell, plain, textOf } from '../../read/sheet';
import { looksLikeDate } from '../../values/dates';
import type { Fact, Moment, Reader } from '../reader';
import type { Source } from '../table';
import { distinguish, formatEnd, isWithdrawn, type Kind, SPAN_FIELDS, spanOf } from './kind';

const ABSENT =
  'a abs absent absence s sick sl v vac vacation l leave al pto h holiday k krank u urlaub'.split(
    ' ',
  );
const NOT_ABSENT = ['', ...'p present w work worked wfh off rest free'.split(' ')];

/** Of two marks that could each mean "absent", the rarer is taken for it only if it is this rare. */
const RARE = 0.35;

export const absences: Kind = {
  fields: ['absence', 'worker', ...SPAN_FIELDS, 'known', 'status'],
  read(reader) {
    const days = reader.table
      .otherColumns()
      .filter(({ column }) => looksLikeDate(reader.table.header[column!]!));
    const isGrid = days.length > 0 && !reader.table.has('from', 'fromTime', 'date');
    return distinguish(isGrid ? readGrid(reader, days) : readList(reader), 'absence');
  },
};

function absence(
  reader: Reader,
  worker: string,
  from: number,
  to: number | undefined,
): Omit<Fact, 'place'> {
  // Named by worker and start, so that a later export with the end filled in amends it.
  const id = reader.text('absence') ?? `${worker} ${formatInstant(from)}`;
  return {
    type: 'absence.reported',
    time: reader.knownTime(from),
    announces: true,
    data: { absence: id, worker, from: formatInstant(from), to: formatEnd(to) },
  };
}

function readList(reader: Reader): Fact[] {
  const { table } = reader;
  table.require('worker');
  table.require('from', 'date', 'fromTime');
  return reader.eachRow(() => {
    const worker = reader.id('worker');
    const { start, to } = spanOf(reader, 'hours');
    const withdrawn = isWithdrawn(reader);
    const hasEnd = !reader.isBlank('to') || !reader.isBlank('toTime');
    const length = to === undefined ? undefined : to - start.time;
    if (length === 0) return [];
    if (start.dateOnly && !hasEnd && length !== undefined && length < DAY) {
      const from = shiftStart(reader, worker, start);
      return [{ ...absence(reader, worker, from, from + length), withdrawn }];
    }
    const isOneDay = to === undefined && !table.has('to', 'toTime');
    return [
      {
        ...absence(reader, worker, start.time, isOneDay ? reader.localTime(start.day + DAY) : to),
        withdrawn,
      },
    ];
  });
}

function shiftStart({ context }: Reader, id: string, { time }: Moment): number {
  const { plant } = context;
  context.notes.add(
    "an absence of some hours on a date was put at the start of that worker's shift",
  );
  const periods = calendarOf(plant).startingIn({ from: time, to: time + 24 * HOUR });
  const worker = catalogueOf(plant).workers.get(id) ?? {};
  return (periods.find((period) => isRostered(plant, worker, period)) ?? periods[0])?.from ?? time;
}

function readGrid(reader: Reader, columns: Source[]): Fact[] {
  reader.table.assumeFirstColumn('worker');
  const isAbsent = absentMarks(reader, reader.cellsOf(columns));
  const days = columns
    .map((column) => ({ column, ...reader.headerDay(column) }))
    .map((day) => ({ ...day, to: reader.localTime(day.day + DAY) }));
  for (const { day } of days) reader.context.workingDays.add(day);
  return reader.eachRow(() => {
    const worker = reader.id('worker');
    return days
      .filter(({ column }) => isAbsent(reader.cell(column)))
      .map(({ time, to }) => absence(reader, worker, time, to));
  });
}

function absentMarks({ context }: Reader, cells: Cell[]): (cell: Cell) => boolean {
  const markOf = (cell: Cell): string =>
    plain(cell) || (/^[-–]?$/.test(textOf(cell)) ? '' : textOf(cell));
  const among =
    (marks: string[]) =>
    (cell: Cell): boolean =>
      marks.includes(markOf(cell));
  if (context.options.absent !== undefined)
    return among(context.options.absent.split(',').map((mark) => markOf(mark.trim())));

  const all = cells.map(markOf);
  const marks = [...new Set(all)];
  if (marks.every((mark) => ABSENT.includes(mark) || NOT_ABSENT.includes(mark)))
    return among(ABSENT);
  const filled = marks.filter(Boolean);
  const pair = filled.length === 2 ? filled : marks;
  const rare =
    pair.length === 2
      ? pair.find(
          (mark) =>
            all.filter((other) => other === mark).length <
            RARE * all.filter((other) => pair.includes(other)).length,
        )
      : undefined;
  if (rare === undefined)
    throw new InvalidInput([
      `the grid has the marks ${marks.slice(0, 10).map(show).join(', ')}: say which mean absent, such as --absent 0`,
    ]);
  context.notes.add(`the rarer mark, ${show(rare)}, was read as absent; --absent changes that`);
  return among([rare]);
}
