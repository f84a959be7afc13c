import {
  DAY,
  formatInstant,
  fromWallClock,
  type InputType,
  type PlantDefinition,
  show,
} from '@shiftloop/plant';
import { type Cell, plain, type Row, textOf } from '../read/sheet';
import { BadValue } from '../values/bad-value';
import {
  type DateOrder,
  dateOrderOf,
  hasTimeOfDay,
  type Written,
  writtenDate,
} from '../values/dates';
import { type Decimal, decimalOf, numberOf } from '../values/numbers';
import { clockOf, durationOf, looksLikeClock, unitIn } from '../values/times';
import type { FieldName } from './headers';
import type { Ids, Noun } from './ids';
import type { ReadingOptions } from './mapping';
import type { Source, Table } from './table';

/** An event that a row states. */
export interface Fact {
  type: InputType;
  /** Undefined: when it is imported. */
  time?: number;
  data: Record<string, unknown>;
  /** It tells of something to come, so it is known by the time of the import at the latest. */
  announces?: boolean;
  /** The row is cancelled: it is not imported, and an earlier import of it is taken back. */
  withdrawn?: boolean;
  place: string;
}

/** What all tables of one import share. */
export interface Context {
  plant: PlantDefinition;
  options: ReadingOptions;
  ids: Ids;
  problems: string[];
  notes: Set<string>;
  /** The local dates that an attendance grid covers, as their midnights in UTC. */
  workingDays: Set<number>;
}

export interface Moment {
  time: number;
  /** The local date, as its midnight in UTC. */
  day: number;
  dateOnly: boolean;
}

type Field = FieldName | Source;

const DATE_FIELDS: FieldName[] = [
  'date',
  'from',
  'to',
  'fromTime',
  'toTime',
  'due',
  'expires',
  'issued',
  'time',
  'known',
];
const NUMBER_FIELDS: FieldName[] = ['quantity', 'scrap', 'duration', 'level'];
const LONGEST_YEARS = 100;
const NO_VALUE = /^(-|–|n\/?a|#n\/a|null|none)$/i;

/** Reads typed values from a table's rows. A bad cell is recorded, and its row gives no facts. */
export class Reader {
  private row: Row = { number: 0, cells: [] };
  private rowIsBad = false;
  private readonly dateOrder: DateOrder;
  private decimalMark?: Decimal;
  private readonly timed = new Map<Source, boolean>();
  /** The cells of a grid, which decide the decimal mark together with the number fields. */
  numberColumns: Source[] = [];

  constructor(
    readonly table: Table,
    readonly context: Context,
  ) {
    this.dateOrder =
      context.options.dateOrder ?? dateOrderOf([...table.header, ...this.cellsOf(DATE_FIELDS)]);
  }

  /** The facts of every good row. */
  eachRow(read: () => Omit<Fact, 'place'>[]): Fact[] {
    const { header, rows } = this.table;
    return rows.flatMap((row) => {
      [this.row, this.rowIsBad] = [row, false];
      if (row.cells.slice(header.length).some((cell) => cell !== null)) {
        this.fail(
          undefined,
          `it has ${row.cells.length} cells, but the header has ${header.length}`,
        );
        return [];
      }
      const facts = read();
      return this.rowIsBad ? [] : facts.map((fact) => ({ ...fact, place: this.place }));
    });
  }

  cell(field: Field): Cell {
    const cell = this.sourceOf(field)?.valueIn(this.row) ?? null;
    return typeof cell === 'string' && NO_VALUE.test(cell) ? null : cell;
  }

  isBlank(field: Field): boolean {
    return this.cell(field) === null;
  }

  text(field: Field): string | undefined {
    return this.isBlank(field) ? undefined : textOf(this.cell(field));
  }

  id(noun: Noun & FieldName): string {
    return this.value(noun, '', (cell) => this.resolve(noun, cell));
  }

  resolve(noun: Noun, cell: Cell): string {
    const ids = this.context.ids.resolve(noun, textOf(cell));
    if (ids.length > 1)
      throw new BadValue(
        `${show(textOf(cell))} could be the ${noun} ${ids.map(show).join(' or ')}`,
      );
    return ids[0]!;
  }

  number(field: Field): number {
    return this.value(field, 0, (cell) => {
      const value = numberOf(cell, this.decimal);
      if (!(value >= 0 && value <= 1e12))
        throw new BadValue(`${show(textOf(cell))} must be from 0 to 1e12`);
      return value;
    });
  }

  /** Milliseconds. */
  duration(usualUnit?: 'hours'): number {
    const unit =
      this.context.options.durationUnit ??
      unitIn(this.sourceOf('duration')?.label ?? '') ??
      usualUnit;
    return this.value('duration', 0, (cell) => {
      const duration = durationOf(cell, this.decimal, unit);
      if (!(duration <= LONGEST_YEARS * 366 * DAY))
        throw new BadValue(`${show(textOf(cell))} is no duration of up to ${LONGEST_YEARS} years`);
      return duration;
    });
  }

  /** From the first date and the first time of day among the fields, which may be in one cell or two. */
  moment(...fields: [FieldName, ...FieldName[]]): Moment {
    const given = fields.filter((field) => !this.isBlank(field));
    const dateField =
      given.find((field) => this.hasDate(field)) ??
      fields.find((field) => this.table.has(field)) ??
      fields[0];
    const clockField = given.find((field) => !this.hasDate(field));
    const written = this.value(dateField, { day: 0 }, (cell) =>
      writtenDate(cell, this.dateOrder, this.hasTimes(dateField)),
    );
    return this.momentOf(
      clockField && clockField !== dateField
        ? { ...written, timeMs: this.value(clockField, 0, clockOf) }
        : written,
      dateField,
    );
  }

  hasDate(field: FieldName): boolean {
    const cell = this.cell(field);
    return (
      cell !== null &&
      !looksLikeClock(cell) &&
      !(field.endsWith('Time') && /^\d{1,2}$/.test(textOf(cell)))
    );
  }

  /** The date in a column's header. */
  headerDay({ column }: Source): Moment {
    return this.momentOf({
      day: writtenDate(this.table.header[column!]!, this.dateOrder, false).day,
    });
  }

  /** An end given as a date includes that day, unless the user has said otherwise. */
  endOf({ time, day, dateOnly }: Moment): number {
    return dateOnly && !this.context.options.endExclusive ? this.localTime(day + DAY) : time;
  }

  localTime(wallClock: number): number {
    return fromWallClock(formatInstant(wallClock).slice(0, -1), this.context.plant.timeZone);
  }

  /** When a row about a later time was known: by its own column, or by the stated notice. */
  knownTime(start: number): number {
    return this.isBlank('known')
      ? start - (this.context.options.noticeDays ?? 0) * DAY
      : this.moment('known').time;
  }

  /** The group of words that a status belongs to. */
  keyword<T extends string>(field: Field, groups: Record<T, string[]>): T | undefined {
    return this.value<T | undefined>(field, undefined, (cell) => {
      const found = (Object.keys(groups) as T[]).find((group) =>
        groups[group].includes(plain(cell)),
      );
      if (found === undefined)
        throw new BadValue(
          `${show(textOf(cell))} is no status that is known: keep the rows that count with --where, and give --set status=approved`,
        );
      return found;
    });
  }

  /** Runs `read` on a cell that has to be filled. After a fault it returns `standIn`, so the row's other cells are still checked. */
  value<T>(field: Field, standIn: T, read: (cell: Cell) => T): T {
    try {
      if (this.isBlank(field)) throw new BadValue('it is empty');
      return read(this.cell(field));
    } catch (error) {
      if (!(error instanceof BadValue)) throw error;
      this.fail(field, error.message);
      return standIn;
    }
  }

  /** For a fault between cells. It is left out if one of them was unreadable. */
  check(holds: boolean, field: Field, problem: string): void {
    if (!holds && !this.rowIsBad) this.fail(field, problem);
  }

  get decimal(): Decimal {
    return (this.decimalMark ??=
      this.context.options.decimal ??
      decimalOf(
        this.cellsOf([...NUMBER_FIELDS, ...this.numberColumns]),
        this.table.sheet.usualDecimal,
      ));
  }

  cellsOf(fields: Field[]): Cell[] {
    return fields.flatMap((field) => {
      const source = this.sourceOf(field);
      return source ? this.table.rows.map((row) => source.valueIn(row)) : [];
    });
  }

  private momentOf({ day, timeMs, offsetMs }: Written, field?: Field): Moment {
    const time =
      offsetMs === undefined ? this.localTime(day + (timeMs ?? 0)) : day + (timeMs ?? 0) - offsetMs;
    // 9999-12-31 is how many systems say "no end", so a late date is left to the caller.
    if (field) this.check(time >= 0, field, `${show(textOf(this.cell(field)))} is before 1970`);
    return { time, day, dateOnly: timeMs === undefined };
  }

  private hasTimes(field: Field): boolean {
    const source = this.sourceOf(field)!;
    if (!this.timed.has(source)) this.timed.set(source, this.cellsOf([source]).some(hasTimeOfDay));
    return this.timed.get(source)!;
  }

  private sourceOf(field: Field): Source | undefined {
    return typeof field === 'string' ? this.table.source(field) : field;
  }

  private get place(): string {
    const { name } = this.table.sheet;
    return `${name === undefined ? '' : `sheet ${show(name)}, `}row ${this.row.number}`;
  }

  private fail(field: Field | undefined, problem: string): void {
    this.rowIsBad = true;
    const label = field === undefined ? undefined : this.sourceOf(field)?.label;
    const message = `${this.place}${label ? `, ${label}` : ''}: ${problem}`;
    if (this.context.problems.at(-1) !== message) this.context.problems.push(message);
  }
}
