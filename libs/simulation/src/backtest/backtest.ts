import type { Interval, PlantDefinition, PlantEvent } from '@shiftloop/plant';
import type { Metrics } from '../simulator/metrics';
import { type Cell, cellOf } from '../study/cell';
import { settingsOf } from '../study/study-policies';
import type { TrialResult, TrialRunner } from '../study/trial';
import { BACKTEST_ASSUMPTIONS, backtestScript } from './backtest-script';
import type { Hindsight, Past } from './hindsight';

export interface BacktestResult {
  plant: string;
  from: string;
  to: string;
  periods: number;
  /** One for each policy, and one named `recorded` if the log has production. */
  cells: (Cell &
    Pick<Metrics, 'produced' | 'ordersOnTime' | 'datesKept' | 'meanSlipHours'> &
    Pick<TrialResult, 'longestSolveMs'>)[];
  hindsight?: Hindsight;
  assumptions: string[];
}

export interface BacktestDesign {
  plant: PlantDefinition;
  log: PlantEvent[];
  range: Interval;
  policies: string[];
}

export function rowsOfBacktest({ log, range, policies }: BacktestDesign): string[] {
  const hasProduction = log.some(
    ({ type, time }) =>
      time > range.from && (type === 'production.reported' || type === 'batch.completed'),
  );
  return [...new Set(policies), ...(hasProduction ? ['recorded'] : [])];
}

export async function runBacktest(
  design: BacktestDesign,
  run: TrialRunner,
  bound?: (past: Past) => Promise<Hindsight>,
): Promise<BacktestResult> {
  const { plant, log, range } = design;
  const rows = rowsOfBacktest(design).map((policy) => ({
    policy,
    settings: policy === 'recorded' ? undefined : settingsOf(policy),
  }));
  const hindsight = bound?.({ plant, script: backtestScript(plant, log, range, false) });
  const runs = Promise.all(
    rows.map(async ({ policy, settings }) => {
      const result = await run({
        plant,
        script: backtestScript(plant, log, range, !settings),
        settings,
      });
      const { produced, ordersOnTime, datesKept, meanSlipHours } = result.metrics;
      return {
        ...cellOf({ scenario: plant.id, policy }, [result]),
        produced,
        ordersOnTime,
        datesKept,
        meanSlipHours,
        longestSolveMs: result.longestSolveMs,
      };
    }),
  );
  const [cells, best] = await Promise.all([runs, hindsight]);
  const [from, to] = [range.from, range.to].map((time) => new Date(time).toISOString()) as [
    string,
    string,
  ];
  return {
    plant: plant.id,
    from,
    to,
    periods: cells[0]!.backlogByShift.length,
    cells,
    hindsight: best,
    assumptions: BACKTEST_ASSUMPTIONS,
  };
}
