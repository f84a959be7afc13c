import type { BacktestResult } from '@shiftloop/simulation';
import type { Grid } from '../output/terminal';

export function backtestGrid({ cells }: BacktestResult): Grid {
  const baseline = cells.find(({ policy }) => policy === 'recorded') ?? cells[0]!;
  return {
    head: [
      'Policy',
      'Cost',
      `% against ${baseline.policy}`,
      'Backlog',
      'Holding',
      'Service %',
      'Produced',
      'Training h',
      'New cert.',
      'Fallbacks',
      'Corrected',
    ],
    rows: cells.map((cell) => [
      cell.policy,
      Math.round(cell.meanCost),
      baseline.meanCost === 0
        ? undefined
        : Number(
            ((100 * (cell.meanCost - baseline.meanCost)) / Math.abs(baseline.meanCost)).toFixed(1),
          ),
      Math.round(cell.backlogCost),
      Math.round(cell.holdingCost),
      Number((100 * cell.service).toFixed(1)),
      Math.round(cell.produced),
      Math.round(cell.trainingHours),
      cell.newCertificates,
      cell.fallbacks,
      cell.correctedActions,
    ]),
  };
}
