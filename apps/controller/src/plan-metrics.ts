import { Injectable } from '@nestjs/common';
import { type Plan, PLAN_STATUSES } from '@shiftloop/plant';
import { Counter, Histogram, Registry } from 'prom-client';

@Injectable()
export class PlanMetrics {
  readonly failures: Counter;
  private readonly plans: Counter<'status'>;
  private readonly seconds: Histogram;
  private readonly gap: Histogram;

  constructor(registry: Registry) {
    const registers = [registry];
    this.plans = new Counter({
      name: 'shiftloop_plans_total',
      help: 'Plans that this process has issued, fallbacks among them',
      labelNames: ['status'],
      registers,
    });
    for (const status of PLAN_STATUSES) this.plans.inc({ status }, 0);
    this.failures = new Counter({
      name: 'shiftloop_planning_failures_total',
      help: 'Attempts that gave no plan at all, not even a fallback',
      registers,
    });
    this.seconds = new Histogram({
      name: 'shiftloop_solve_seconds',
      help: 'Building, solving and checking a plan',
      buckets: [0.03, 0.1, 0.3, 1, 3, 10, 30, 100],
      registers,
    });
    this.gap = new Histogram({
      name: 'shiftloop_solve_gap_ratio',
      help: "A plan's distance from its bound, as a share of its cost",
      buckets: [0.001, 0.01, 0.03, 0.1, 0.3],
      registers,
    });
  }

  issued({ status, solveMs, objective, bound }: Plan): void {
    this.plans.inc({ status });
    this.seconds.observe(solveMs / 1000);
    if (bound !== null)
      this.gap.observe(Math.max(0, objective - bound) / (Math.abs(objective) || 1));
  }
}
