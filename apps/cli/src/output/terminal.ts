import { SingleBar } from 'cli-progress';
import Table from 'cli-table3';
import { DateTime } from 'luxon';

/** Users' text must not move the cursor or recolour the terminal. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

export function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function formatNumber(value: number): string {
  return (Math.abs(value) < 0.005 ? 0 : value).toLocaleString('en', { maximumFractionDigits: 2 });
}

export function localTime(
  time: string | number,
  zone: string,
  format = 'ccc yyyy-MM-dd HH:mm',
): string {
  return DateTime.fromJSDate(new Date(time), { zone }).toFormat(format, { locale: 'en' });
}

type Cell = string | number | undefined;

export interface Grid {
  head: string[];
  rows: Cell[][];
}

const BORDER_PARTS = [
  'top',
  'top-mid',
  'top-left',
  'top-right',
  'bottom',
  'bottom-mid',
  'bottom-left',
  'bottom-right',
  'left',
  'left-mid',
  'mid',
  'mid-mid',
  'right',
  'right-mid',
  'middle',
];

/** Columns of numbers are aligned to the right. */
export function table(head: string[], rows: Cell[][], format = formatNumber): string {
  const grid = new Table({
    head,
    colAligns: head.map((_, column) =>
      rows.some((row) => typeof row[column] === 'number') ? 'right' : 'left',
    ),
    chars: Object.fromEntries(BORDER_PARTS.map((part) => [part, ''])),
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 2 },
  });
  for (const row of rows)
    grid.push(row.map((cell) => (typeof cell === 'number' ? format(cell) : printable(cell ?? ''))));
  return grid.toString().replace(/ +$/gm, '');
}

/** On stderr. Where that is no terminal, it prints a line every few seconds. */
export function progressBar(total: number, unit: string): SingleBar {
  const bar = new SingleBar({
    format: `[{bar}] {value}/{total} ${unit}, {duration_formatted}`,
    noTTYOutput: true,
    notTTYSchedule: 5000,
    linewrap: true,
  });
  bar.start(total, 0);
  return bar;
}
