import type { BacktestResult } from '@shiftloop/simulation';
import { escapeHtml, htmlPage, htmlTable } from '../report/html';
import { cellCharts } from '../study/study-report';
import { backtestGrid } from './backtest-table';

export function backtestReport(result: BacktestResult, heading: string): string {
  const assumptions = result.assumptions.map((text) => `<li>${escapeHtml(text)}</li>`).join('\n');
  return htmlPage(
    'Shiftloop backtest',
    `<p>${escapeHtml(heading)}</p>${htmlTable(backtestGrid(result))}${cellCharts(result.cells)}<h2>Assumptions</h2><ul>${assumptions}</ul>`,
  );
}
