import type { BacktestResult } from '@shiftloop/simulation';
import type { Grid } from '../output/terminal';

export function backtestGrid({ cells, hindsight }: BacktestResult): Grid {
  const baseline = cells.find(({ policy }) => policy === 'recorded') ?? cells[0]!;
  const percent = (share: number | null): number | undefined =>
    share === null ? undefined : Number((100 * share).toFixed(1));
  const priced = (name: string, cost: number): Grid['rows'][number] => [
    name,
    Math.round(cost),
    baseline.meanCost === 0
      ? undefined
      : percent((cost - baseline.meanCost) / Math.abs(baseline.meanCost)),
  ];
  const head = [
    'Policy',
    'Cost',
    `% against ${baseline.policy}`,
    'Backlog',
    'Holding',
    'Service %',
    'Orders on time %',
    'Dates kept %',
    'Mean slip h',
    'Produced',
    'Training h',
    'New cert.',
    'Fallbacks',
    'Corrected',
  ];
  const rows = cells.map((cell) => [
    ...priced(cell.policy, cell.meanCost),
    Math.round(cell.backlogCost),
    Math.round(cell.holdingCost),
    percent(cell.service),
    percent(cell.ordersOnTime),
    percent(cell.datesKept),
    cell.meanSlipHours === null ? undefined : Math.round(cell.meanSlipHours),
    Math.round(cell.produced),
    Math.round(cell.trainingHours),
    cell.newCertificates,
    cell.fallbacks,
    cell.correctedActions,
  ]);
  if (typeof hindsight?.bound === 'number') {
    const bounds = [
      priced('hindsight bound', hindsight.bound),
      priced('the same, untrained', hindsight.boundWithoutTraining),
    ];
    rows.push(...bounds.map((row) => head.map((_, column) => row[column])));
  }
  return { head, rows };
}
