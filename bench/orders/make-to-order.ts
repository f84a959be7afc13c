import { sumOf } from '@shiftloop/plant';
import { mean, type Metrics } from '@shiftloop/simulation';
import { join } from 'node:path';
import Piscina from 'piscina';
import { printTable, type Target } from '../support/report';
import type { LogTrial } from './run-log';

const LOADS = [0.6, 0.8, 0.95, 1.1];
const POLICIES = ['resilient', 'resilient-without-work-ahead', 'skill-mpc', 'due-date'];
/** Nothing was tuned on these. */
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 3001);
const SEEDS = Number(process.env.SEEDS ?? 5);

/** Generated logs of orders, against the published controller and against dispatching by due date. */
export async function benchMakeToOrder(): Promise<Target[]> {
  const pool = new Piscina<LogTrial, Metrics>({ filename: join(__dirname, 'run-log.js') });
  const seeds = Array.from({ length: SEEDS }, (_, index) => FIRST_SEED + index);
  const cells = await Promise.all(
    (['short', 'long'] as const).flatMap((notice) =>
      LOADS.map(async (load) => ({
        notice,
        load,
        runs: await Promise.all(
          POLICIES.map((policy) =>
            Promise.all(seeds.map((seed) => pool.run({ seed, notice, load, policy }))),
          ),
        ),
      })),
    ),
  );
  await pool.destroy();

  const costOf = (runs: Metrics[]): number => mean(runs.map(({ cost }) => cost));
  const percent = (runs: Metrics[], key: 'ordersOnTime' | 'datesKept'): number =>
    Math.round(100 * mean(runs.map((run) => run[key] ?? 1)));
  printTable(
    `Make to order: mean cost over seeds ${seeds[0]} to ${seeds.at(-1)}, and % of orders on time`,
    [
      'Notice',
      'Load %',
      ...POLICIES.flatMap((policy) => [policy, '%']),
      'Dates kept %',
      'Seeds won against due-date',
    ],
    cells.map(({ notice, load, runs }) => [
      notice,
      100 * load,
      ...runs.flatMap((own) => [Math.round(costOf(own)), percent(own, 'ordersOnTime')]),
      percent(runs[0]!, 'datesKept'),
      runs[0]!.filter(({ cost }, seed) => cost <= runs[3]![seed]!.cost).length,
    ]),
  );
  const worstAgainst = (policy: string): Target => ({
    name: `make to order: resilient over ${policy}, worst cell`,
    measured: Math.max(
      ...cells.map(({ runs }) => costOf(runs[0]!) / costOf(runs[POLICIES.indexOf(policy)]!)),
    ),
    relation: '<=',
    limit: 1,
  });
  const faults = sumOf(
    cells.flatMap(({ runs }) => runs.flat()),
    (run) => run.fallbacks + run.correctedActions,
  );
  return [
    worstAgainst('skill-mpc'),
    worstAgainst('due-date'),
    {
      name: 'make to order: fallbacks and corrections',
      measured: faults,
      relation: '<=',
      limit: 0,
    },
  ];
}
