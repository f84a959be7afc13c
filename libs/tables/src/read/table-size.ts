import { Readable } from 'node:stream';
import { InvalidInput } from '@shiftloop/plant';
import { type Entry, Parse } from 'unzipper-esm';
import { LARGEST_UNPACKED, TOO_LARGE } from './decode-file';

const MOST_CELLS = 5_000_000;
export const MOST_ROWS = 1_100_000;
/** Longer than the opening tag of any cell, which two chunks may share. */
const OVERLAP = 200;

export function checkTableSize(rows: number, cells: number): void {
  if (rows > MOST_ROWS || cells > MOST_CELLS)
    throw new InvalidInput([
      `it has more than the limit of ${MOST_ROWS} rows or ${MOST_CELLS} cells: split it`,
    ]);
}

/** Before a workbook is read: a few bytes can unpack to gigabytes, or name the last cell of a sheet. */
export async function checkWorkbookSize(bytes: Buffer): Promise<void> {
  let [size, cells, values] = [0, 0, 0];
  const entries = Readable.from([bytes]).pipe(Parse({ forceStream: true }));
  for await (const entry of entries as AsyncIterable<Entry>) {
    let [rows, columns, tail] = [0, 0, ''];
    for await (const chunk of entry as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > LARGEST_UNPACKED) throw new InvalidInput([TOO_LARGE]);
      const text = tail + chunk.toString('latin1');
      // Cells that are only formatted close themselves, and take no room.
      for (const [, column, row] of text.matchAll(
        /<(?:\w+:)?c [^<>]*?\br=["']([A-Z]+)(\d+)["'][^<>]*(?<!\/)>/g,
      )) {
        rows = Math.max(rows, Number(row));
        columns = Math.max(
          columns,
          [...column!].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0),
        );
      }
      for (const [, row] of text.matchAll(/<(?:\w+:)?row [^<>]*?\br=["'](\d+)/g))
        checkTableSize(Number(row), 0);
      values += chunk.toString('latin1').match(/<\/(?:\w+:)?c>/g)?.length ?? 0;
      checkTableSize(rows, Math.max(values, cells + rows * columns));
      tail = text.slice(-OVERLAP);
    }
    cells += rows * columns;
  }
}
