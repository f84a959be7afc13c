import type { BacktestResult } from '@shiftloop/simulation';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { note } from '../../apps/cli/src/output/terminal';
import { atMost, printTable, type Target } from '../support/report';
import { literalBaseline, measurePlan } from '../workforce/workforce';

const DATA = process.env.SHIFTLOOP_TEST_DATA;

/** A large order book, and the backtests of two real plants, all under `resilient`. */
export async function benchOrderBook(): Promise<Target[]> {
  const baselineMs = (await literalBaseline()).ms;
  const [tenth, whole] = [
    measurePlan('book 500 200', 1, 'resilient'),
    measurePlan('book 5000 2000', 1, 'resilient'),
  ];
  printTable(
    `Six months of orders. The baseline takes ${Math.round(baselineMs)} ms for workforce-12`,
    ['Orders', 'Materials', 'Status', 'ms', 'Peak MB'],
    [
      [500, 200, tenth.status, tenth.firstMs, tenth.megabytes],
      [5000, 2000, whole.status, whole.firstMs, whole.megabytes],
    ],
  );
  if (!DATA) note('SHIFTLOOP_TEST_DATA is not set, so the real plants are left out.');
  return [
    atMost("5,000 orders: time over the baseline's for 12", whole.firstMs / baselineMs, 1),
    atMost('5,000 orders: time over that for 500', whole.firstMs / tenth.firstMs, 15),
    atMost('5,000 orders: MB', whole.megabytes, 1000),
    atMost('5,000 orders: fallbacks', Number(whole.status === 'fallback'), 0),
    ...(DATA ? realPlants(DATA) : []),
  ];
}

function shiftloop(...args: string[]): string {
  return execFileSync(process.execPath, ['bin/shiftloop.js', ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    stdio: 'pipe',
  });
}

function realPlants(data: string): Target[] {
  const folder = mkdtempSync(join(tmpdir(), 'shiftloop-bench-'));
  const backtest = (...args: string[]): BacktestResult =>
    JSON.parse(
      shiftloop(
        'backtest',
        ...args,
        '--policy',
        'resilient',
        '--json',
        '--out',
        join(folder, 'report.html'),
      ),
    ) as BacktestResult;
  try {
    const [plant, log] = [join(folder, 'line.yaml'), join(folder, 'line.jsonl')];
    const imported = (file: string, ...args: string[]): string =>
      shiftloop(
        'import',
        join(data, 'assembly-line', file),
        ...args,
        '--plant',
        plant,
        '--extend-plant',
        '--dry-run',
      );
    const absences = imported('all_team_att.xlsx', '--as', 'absences', '--time-zone', 'UTC');
    writeFileSync(
      log,
      imported('all_teams_skills.xlsx', '--as', 'skills', '--station-hours', '8') + absences,
    );
    const results = [
      backtest(plant, log, '--until', '2016-04-01'),
      backtest(
        join(data, 'machine-shop', 'plant.json'),
        join(data, 'machine-shop', 'events.jsonl'),
      ),
    ];
    printTable(
      'Backtests',
      ['Plant', 'Cost', 'Bound', 'Median ms', 'Longest ms', 'At the limit', 'Fallbacks'],
      results.map(({ plant: id, hindsight, cells: [cell] }) => [
        id,
        cell!.meanCost,
        hindsight?.bound ?? undefined,
        cell!.medianSolveMs,
        cell!.longestSolveMs,
        cell!.timeouts,
        cell!.fallbacks,
      ]),
    );
    const [line, shop] = results.map(({ cells }) => cells[0]!);
    return [
      atMost('assembly line: median plan, s', line!.medianSolveMs / 1000, 2),
      atMost('assembly line: plans at the time limit', line!.timeouts + line!.fallbacks, 0),
      atMost('machine shop: cost', shop!.meanCost, 220_000),
      atMost('machine shop: median plan, s', shop!.medianSolveMs / 1000, 1),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
