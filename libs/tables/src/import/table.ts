import { didYouMean, InvalidInput, show } from '@shiftloop/plant';
import { type Cell, plain, type Row, type Sheet, textOf } from '../read/sheet';
import { looksLikeDate } from '../values/dates';
import { ALIASES, type FieldName, HEADERS } from './headers';
import type { TableImport } from './mapping';

const MOST_TITLE_ROWS = 30;
const TOTAL = /^((grand|sub)?totals?|sum|summe|gesamt)$/;

/** Where a field's value comes from. */
export interface Source {
  /** For messages. */
  label: string;
  column?: number;
  valueIn(row: Row): Cell;
}

/** The sheet lacks a column that the kind needs. Other sheets of the workbook may have it. */
export class MissingColumn extends InvalidInput {}

/** A sheet with its header found, its fields tied to columns, and its rows filtered. */
export class Table {
  readonly header: Cell[];
  readonly rows: Row[];
  readonly headerNumber: number;
  private readonly sources = new Map<FieldName, Source>();
  private readonly mentioned = new Set<number>();

  constructor(
    readonly sheet: Sheet,
    private readonly fields: readonly FieldName[],
    { map, set, where }: TableImport,
  ) {
    const index = headerIndex(
      sheet,
      new Set([...fields.flatMap((field) => HEADERS[field]), ...Object.values(map).map(plain)]),
    );
    const { cells = [], number = 1 } = sheet.rows[index] ?? {};
    [this.header, this.headerNumber] = [cells, number];
    for (const [name, column] of Object.entries(map))
      this.sources.set(this.fieldNamed(name), this.sourceOf(column));
    for (const [name, value] of Object.entries(set))
      this.sources.set(this.fieldNamed(name), { label: `--set ${name}`, valueIn: () => value });
    const filters = where.map((condition) => this.filterOf(condition));
    for (const field of fields) this.recognise(field);

    const isRepeatedHeader = (row: Row): boolean =>
      row.cells.every((cell, column) => plain(cell) === plain(cells[column] ?? null));
    const isTotal = (row: Row): boolean =>
      TOTAL.test(plain(row.cells.find((cell) => cell !== null) ?? null));
    this.rows = sheet.rows
      .slice(index + 1)
      .filter(
        (row) => !isRepeatedHeader(row) && !isTotal(row) && filters.every((keeps) => keeps(row)),
      );
  }

  source(field: FieldName): Source | undefined {
    return this.sources.get(field);
  }

  has(...fields: FieldName[]): boolean {
    return fields.some((field) => this.sources.has(field));
  }

  /** Requires one of the fields. */
  require(...fields: [FieldName, ...FieldName[]]): void {
    if (this.has(...fields)) return;
    const [field] = fields;
    throw new MissingColumn([
      `no column for ${field} among ${this.columnList}: give --map ${field}=COLUMN, or --set ${field}=VALUE`,
    ]);
  }

  /** For a grid, whose first column is often left without a header. */
  assumeFirstColumn(field: FieldName): void {
    const column = this.header.findIndex((_, index) =>
      this.rows.some(({ cells }) => (cells[index] ?? null) !== null),
    );
    if (!this.has(field) && column >= 0) this.sources.set(field, this.columnSource(column));
  }

  /** The columns that stand for no field: the days, products or skills of a grid. */
  otherColumns(): Source[] {
    const known = new Set(this.fields.flatMap((field) => HEADERS[field]));
    const isOther = (cell: Cell, column: number): boolean =>
      cell !== null &&
      !this.mentioned.has(column) &&
      !known.has(plain(cell)) &&
      !TOTAL.test(plain(cell));
    return this.header.flatMap((cell, column) =>
      isOther(cell, column) ? [this.describe(column)] : [],
    );
  }

  private get columnList(): string {
    const names = this.header.filter((cell) => cell !== null).map((cell) => show(textOf(cell)));
    return names.slice(0, 15).join(', ') + (names.length > 15 ? ', …' : '');
  }

  private fieldNamed(name: string): FieldName {
    const field =
      this.fields.find((own) => plain(own) === plain(name)) ??
      (Object.hasOwn(ALIASES, name) ? ALIASES[name] : undefined);
    if (field && this.fields.includes(field)) return field;
    throw new InvalidInput([
      `unknown field ${show(name)}${didYouMean(name, this.fields) || `. Its fields are ${this.fields.join(', ')}`}`,
    ]);
  }

  private recognise(field: FieldName): void {
    if (this.sources.has(field)) return;
    for (const name of HEADERS[field]) {
      const columns = this.columnsNamed(name).filter((column) => !this.mentioned.has(column));
      if (columns.length > 1)
        throw new InvalidInput([
          `row ${this.headerNumber} has the column ${show(textOf(this.header[columns[0]!]!))} twice: rename one`,
        ]);
      if (columns.length === 1) return void this.sources.set(field, this.columnSource(columns[0]!));
    }
  }

  private columnsNamed(name: string): number[] {
    return this.header.flatMap((cell, column) =>
      cell !== null && plain(cell) === plain(name) ? [column] : [],
    );
  }

  private sourceOf(text: string): Source {
    if (!/\{.+\}/.test(text) || this.header.includes(text))
      return this.columnSource(this.columnOf(text));
    const parts = text
      .split(/\{(.+?)\}/)
      .map((part, index) => (index % 2 === 0 ? part : this.columnSource(this.columnOf(part))));
    return {
      label: show(text),
      valueIn: (row) =>
        parts.map((part) => (typeof part === 'string' ? part : textOf(part.valueIn(row)))).join(''),
    };
  }

  private columnOf(name: string): number {
    const exact = this.header.indexOf(name);
    const [column] = exact >= 0 ? [exact] : this.columnsNamed(name);
    if (column === undefined)
      throw new MissingColumn([
        `no column ${show(name)} among ${this.columnList}${didYouMean(name, this.header.map(textOf))}`,
      ]);
    return column;
  }

  private columnSource(column: number): Source {
    this.mentioned.add(column);
    return this.describe(column);
  }

  private describe(column: number): Source {
    const cell = this.header[column] ?? null;
    return {
      column,
      label: `column ${cell === null ? column + 1 : show(textOf(cell))}`,
      valueIn: ({ cells }) => cells[column] ?? null,
    };
  }

  private filterOf(condition: string): (row: Row) => boolean {
    const [, name, not, values] = /^(.+?)(!?)=(.*)$/s.exec(condition) ?? [];
    if (name === undefined)
      throw new InvalidInput([
        `--where takes column=value or column!=value, not ${show(condition)}`,
      ]);
    const column = this.columnOf(name.trim());
    const wanted = new Set(values!.split('|').map((value) => value.trim().toLowerCase()));
    return ({ cells }) => wanted.has(textOf(cells[column] ?? null).toLowerCase()) === !not;
  }
}

/** Of the rows about as wide as the table, the first with the most known headers. Titles are narrower. */
function headerIndex({ rows }: Sheet, known: Set<string>): number {
  const top = rows
    .slice(0, MOST_TITLE_ROWS)
    .map(({ cells }) => cells.filter((cell) => cell !== null));
  const widest = Math.max(0, ...top.map(({ length }) => length));
  const scores = top.map((cells) => {
    if (cells.length < Math.min(2, widest - 1) || cells.length < widest / 2) return -1;
    const isGridHeader = cells.length > 3 && cells.filter(looksLikeDate).length >= cells.length - 2;
    return cells.filter((cell) => known.has(plain(cell))).length + (isGridHeader ? 2 : 0);
  });
  return Math.max(0, scores.indexOf(Math.max(...scores)));
}
