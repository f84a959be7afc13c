import { groupBy, InvalidInput } from '@shiftloop/plant';
import { parse } from 'csv-parse/sync';
import { type Sheet, sheetOf } from './sheet';

const SEPARATORS = [',', ';', '\t', '|'];
const SAMPLE_ROWS = 60;

export function readDelimited(text: string, separator?: string): Sheet {
  const [firstLine = '', declared] = /^"?sep=(.)"?[^\r\n]*(?:\r\n?|\n)/i.exec(text) ?? [];
  const body = text.slice(firstLine.length);
  const delimiter =
    (separator === 'tab' ? '\t' : separator) ?? declared ?? likeliestSeparator(body);
  try {
    const records = recordsOf(body, delimiter);
    // Where commas separate, a point is a decimal point.
    return sheetOf(
      records,
      { usualDecimal: delimiter === ',' ? 'point' : undefined },
      (index) => index + (firstLine ? 2 : 1),
    );
  } catch (error) {
    throw new InvalidInput([`not valid CSV: ${(error as Error).message}`]);
  }
}

function recordsOf(text: string, delimiter: string, to?: number): string[][] {
  return parse(text, {
    delimiter,
    to,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: delimiter !== '\t',
  });
}

/** The one that gives the most rows the same number of columns. */
function likeliestSeparator(text: string): string {
  const scores = SEPARATORS.map((separator) => {
    try {
      const widths = groupBy(recordsOf(text, separator, SAMPLE_ROWS), (record) => record.length);
      return Math.max(
        0,
        ...[...widths].map(([width, rows]) => (width > 1 ? rows.length + width / (width + 1) : 0)),
      );
    } catch {
      return 0;
    }
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))]!;
}
