import { type Cell, median, type StudyResult } from '@shiftloop/simulation';
import { barChart, lineChart } from '../report/charts';
import { escapeHtml, htmlPage, htmlTable } from '../report/html';
import { cellGrid, comparisonGrid, policyLabel } from './study-tables';

export function studyReport({ scenarios, cells, comparisons, seeds }: StudyResult): string {
  const sections = scenarios.map(({ id, description = '' }) => {
    const own = cells.filter(({ scenario }) => scenario === id);
    const pairs = comparisons.filter(({ scenario }) => scenario === id);
    return `<h2>${escapeHtml(id)}</h2><p>${escapeHtml(description)}</p>${cellCharts(own)}${htmlTable(cellGrid(own))}${pairs.length > 0 ? htmlTable(comparisonGrid(pairs)) : ''}`;
  });
  const method = `<p>Means over ${seeds.length} seeds, from ${seeds[0]} on. Every policy meets the same demand and shocks on a seed.
    A negative difference favours the first policy. Intervals are percentile bootstraps of the paired differences, and the sign
    test is exact and two-sided. A static plan starts in the shift that proved best on the first seeds.</p>`;
  return htmlPage('Shiftloop study', method + sections.join('\n'));
}

/** A policy that costs many times the median is left out of the charts, which it would flatten. */
export function cellCharts(cells: Cell[]): string {
  const usual = median(cells.map(({ meanCost }) => meanCost));
  const shown = cells.filter(({ meanCost }) => usual <= 0 || meanCost <= 6 * usual);
  const hidden = cells.filter((cell) => !shown.includes(cell)).map(({ policy }) => policy);
  const parts = {
    Production: 'productionCost',
    Training: 'trainingCost',
    Holding: 'holdingCost',
    Backlog: 'backlogCost',
    Trade: 'tradeCost',
  } as const;
  return `<div class="charts">
    ${barChart(
      'Mean cost',
      shown.map(policyLabel),
      Object.entries(parts)
        .filter(([, key]) => shown.some((cell) => cell[key] !== 0))
        .map(([name, key]) => ({
          name,
          values: shown.map((cell) => cell[key]),
        })),
    )}
    ${lineChart(
      'Mean backlog by shift',
      shown.map(({ policy, backlogByShift }) => ({ name: policy, values: backlogByShift })),
    )}
    </div>${hidden.length > 0 ? `<p class="note">Off the charts: ${escapeHtml(hidden.join(', '))}.</p>` : ''}`;
}
