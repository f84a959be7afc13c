import { atMost, printTable, type Target } from '../support/report';
import { gapPercent, literalBaseline, measurePlan } from '../workforce/workforce';

const SEEDS = [1, 2, 3];

/** 200 people on shared machines, each of which has to be set up for each product. */
export async function benchLargeFloor(): Promise<Target[]> {
  const baseline = await literalBaseline();
  const plans = SEEDS.map((seed) => measurePlan(`set-ups 200 ${seed}`, 1, 'resilient'));
  printTable(
    '200 workers with set-ups and whole pieces',
    ['Seed', 'Status', 'Cost', 'Above the bound, %', 'ms', 'Baseline ms'],
    plans.map((plan, index) => [
      SEEDS[index],
      plan.status,
      plan.objective,
      gapPercent(plan),
      plan.firstMs,
      baseline.ms,
    ]),
  );
  return [
    atMost(
      'set-ups, 200 workers: fallbacks',
      plans.filter(({ status }) => status === 'fallback').length,
      0,
    ),
    atMost(
      "set-ups, 200 workers: time over the baseline's for 12",
      Math.max(...plans.map(({ firstMs }) => firstMs)) / baseline.ms,
      1,
    ),
  ];
}
