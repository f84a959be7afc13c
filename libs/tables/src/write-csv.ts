import { stringify } from 'csv-stringify/sync';

export type Value = string | number | boolean | null | undefined;

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. Numbers stay numbers. */
export function toCsv(
  rows: Record<string, Value>[],
  columns = [...new Set(rows.flatMap((row) => Object.keys(row)))],
): string {
  const asText = (text: string): string =>
    /^[\s]*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text;
  return stringify([columns, ...rows.map((row) => columns.map((column) => row[column]))], {
    cast: { string: asText, boolean: String },
  });
}
