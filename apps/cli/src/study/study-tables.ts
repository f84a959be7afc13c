import type { Cell, Comparison } from '@shiftloop/simulation';
import { formatNumber, type Grid } from '../output/terminal';

export function cellGrid(cells: Cell[]): Grid {
  const { head, rows } = commonGrid(cells);
  if (cells.every(({ excessInterval }) => !excessInterval)) return { head, rows };
  return {
    head: head.toSpliced(4, 0, 'Excess/h', '95% interval', 'Median/h'),
    rows: rows.map((row, index) => {
      const { excessCostPerHour, excessInterval, medianExcessCostPerHour } = cells[index]!;
      return row.toSpliced(
        4,
        0,
        excessCostPerHour ?? undefined,
        excessInterval?.map(formatNumber).join(' to '),
        medianExcessCostPerHour ?? undefined,
      );
    }),
  };
}

function commonGrid(cells: Cell[]): Grid {
  return {
    head: [
      'Policy',
      'Mean cost',
      's.d.',
      'Median',
      'Service %',
      'Peak backlog',
      'Training h',
      'New cert.',
      'Recert.',
      'Recovered %',
      'Fallbacks',
      'Corrected',
    ],
    rows: cells.map((cell) => [
      policyLabel(cell),
      Math.round(cell.meanCost),
      Math.round(cell.costSd),
      Math.round(cell.medianCost),
      ...[
        100 * cell.service,
        cell.peakBacklog,
        cell.trainingHours,
        cell.newCertificates,
        cell.recertifications,
      ].map((value) => Number(value.toFixed(1))),
      cell.recoveryRate === null ? undefined : Math.round(100 * cell.recoveryRate),
      cell.fallbacks,
      cell.correctedActions,
    ]),
  };
}

export function policyLabel({ policy, fromShift }: Cell): string {
  return fromShift === undefined ? policy : `${policy}, from shift ${fromShift}`;
}

/** Those of the first policy. The files hold all pairs. */
export function comparisonGrid(comparisons: Comparison[]): Grid {
  const first = comparisons[0]?.policy;
  return {
    head: [`${first} against`, 'Difference', '%', '95% interval', 'Won-lost-tied', 'Sign test p'],
    rows: comparisons
      .filter(({ policy }) => policy === first)
      .map(
        ({
          against,
          meanDifference,
          relativeDifference,
          interval,
          wins,
          losses,
          ties,
          signTestP,
        }) => [
          against,
          Math.round(meanDifference),
          Number((100 * relativeDifference).toFixed(1)),
          interval.map((end) => formatNumber(Math.round(end))).join(' to '),
          `${wins}-${losses}-${ties}`,
          signTestP.toPrecision(2),
        ],
      ),
  };
}
