import { printTable, type Target } from '../support/report';
import { SHAPES } from './generate-plant';
import { gapPercent, measurePlan } from './workforce';

const SEEDS_BY_SIZE = new Map([
  [12, [1, 2, 3]],
  [200, [1, 2]],
  [1000, [1]],
]);

/** Generated plants of other kinds, with hours rounded to 15 minutes, each in a fresh process. */
export function benchShapes(): Target[] {
  const runs = SHAPES.flatMap((shape) =>
    [...SEEDS_BY_SIZE].map(([size, seeds]) => ({
      shape,
      size,
      plans: seeds.map((seed) => measurePlan(`${shape} ${size} ${seed}`, 1)),
    })),
  );
  const rows = runs.map(({ shape, size, plans }) => [
    shape,
    size,
    [...new Set(plans.map(({ status }) => status))].join(', '),
    Math.max(...plans.map(gapPercent)),
    Math.round(Math.max(...plans.map(({ ms }) => ms))),
    Math.round(Math.max(...plans.map(({ megabytes }) => megabytes))),
  ]);
  printTable(
    'Other shapes: the worst of their seeds',
    ['Shape', 'Workers', 'Status', 'Gap %', 'ms', 'Peak MB'],
    rows,
  );
  const plans = runs.flatMap((run) => run.plans);
  return [
    {
      name: 'other shapes: fallbacks',
      measured: plans.filter(({ status }) => status === 'fallback').length,
      relation: '<=',
      limit: 0,
    },
    {
      name: 'other shapes: worst gap, %',
      measured: Math.max(...plans.map(gapPercent)),
      relation: '<=',
      limit: 1,
    },
  ];
}
