import { basename } from 'node:path';
import { type Analysis, capitalised } from '@shiftloop/analysis';
import { curveChart } from '../report/charts';
import { escapeHtml, htmlPage, htmlTable } from '../report/html';
import { labelOf } from './analysis-text';
import { precisely, sectionsOf } from './sections';

export function analysisReport(analysis: Analysis, modelPath: string): string {
  const { kind, advice, warnings, plots, origin } = analysis;
  const charts = plots.map(({ x, y, curves, advised }) =>
    curveChart(
      `${capitalised(y)}, by ${x}`,
      x,
      curves,
      advised && { name: 'advised', point: advised },
    ),
  );
  const sections = sectionsOf(analysis).map(
    ({ title, text, grid }) =>
      `<h2>${escapeHtml(title)}</h2>${text ? `<p>${escapeHtml(text)}</p>` : ''}${grid ? htmlTable(grid, precisely) : ''}`,
  );
  return htmlPage(
    `Design study (${kind}): ${basename(modelPath)}`,
    [
      `<p><strong>${escapeHtml(advice)}</strong></p>`,
      `<p class="note">${escapeHtml(labelOf(analysis))}</p>`,
      ...warnings.map((warning) => `<p><strong>Warning:</strong> ${escapeHtml(warning)}</p>`),
      `<div class="charts">${charts.join('\n')}</div>`,
      ...sections,
      `<p class="note">${escapeHtml(origin)}</p>`,
    ].join('\n'),
  );
}
