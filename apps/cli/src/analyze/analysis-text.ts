import { type Analysis, capitalised } from '@shiftloop/analysis';
import { printable, table } from '../output/terminal';
import { precisely, sectionsOf } from './sections';

export function labelOf({ accuracy, method }: Analysis): string {
  return `${capitalised(accuracy)}: ${method}.`;
}

export function analysisText(analysis: Analysis): string {
  const { advice, warnings, origin } = analysis;
  return [
    `${printable(advice)}\n${labelOf(analysis)}`,
    ...warnings.map((warning) => `Warning: ${printable(warning)}`),
    ...sectionsOf(analysis).map(({ title, text, grid }, index) =>
      [index > 0 && title, text && printable(text), grid && table(grid.head, grid.rows, precisely)]
        .filter(Boolean)
        .join('\n'),
    ),
    origin,
  ].join('\n\n');
}
