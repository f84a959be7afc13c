/** A `Date` comes from a spreadsheet, and its UTC fields are the wall clock. */
export type Cell = string | number | boolean | Date | null;

export interface Row {
  /** As the user's program would number it, from 1. */
  number: number;
  cells: Cell[];
}

export interface Sheet {
  name?: string;
  /** Without the empty ones. */
  rows: Row[];
  /** What `1.234` or `1,234` means where the values themselves do not say. */
  usualDecimal?: 'point';
}

export function tidyCell(cell: unknown): Cell {
  if (typeof cell === 'string')
    return (
      cell
        .replace(/^[\s\u200B]+|[\s\u200B]+$/g, '')
        .replace(/^="(.*)"$/, '$1')
        .normalize('NFC') || null
    );
  if (cell instanceof Date || typeof cell === 'number' || typeof cell === 'boolean') return cell;
  return cell === null || cell === undefined ? null : JSON.stringify(cell);
}

export function sheetOf(
  records: unknown[][],
  more: Omit<Sheet, 'rows'> = {},
  numberOf = (index: number): number => index + 1,
): Sheet {
  const rows = records.map((cells, index) => ({
    number: numberOf(index),
    cells: cells.map(tidyCell),
  }));
  return { ...more, rows: rows.filter(({ cells }) => cells.some((cell) => cell !== null)) };
}

export function textOf(cell: Cell): string {
  return cell instanceof Date
    ? cell.toISOString().replace('T00:00:00.000Z', '')
    : String(cell ?? '');
}

/** Text without case, accents, spaces and punctuation, for comparing headers and keywords. */
export function plain(cell: Cell): string {
  return textOf(cell)
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}
