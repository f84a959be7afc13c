import { createHistogram, type Histogram } from 'node:perf_hooks';
import { Gauge, type Registry } from 'prom-client';

/** Coarse, so that an idle process stays asleep. */
const SAMPLE_MS = 1000;

const STATISTICS: Record<string, (lags: Histogram) => number> = {
  min: (lags) => lags.min,
  max: (lags) => lags.max,
  mean: (lags) => lags.mean,
  stddev: (lags) => lags.stddev,
  p50: (lags) => lags.percentile(50),
  p90: (lags) => lags.percentile(90),
  p99: (lags) => lags.percentile(99),
};

/** How late a timer fires. It replaces prom-client's gauges, which add the timer's interval to that. */
export class EventLoopLag {
  private readonly microseconds = createHistogram();
  private due = performance.now() + SAMPLE_MS;
  private readonly timer = setInterval(() => this.sample(), SAMPLE_MS).unref();
  private readonly gauges = new Map<Gauge, (lags: Histogram) => number>();

  constructor(registry: Registry) {
    for (const [statistic, read] of Object.entries(STATISTICS)) {
      const name = `nodejs_eventloop_lag_${statistic}_seconds`;
      const help = `How late a timer fired since the last scrape: ${statistic}`;
      registry.removeSingleMetric(name);
      this.gauges.set(new Gauge({ name, help, registers: [registry] }), read);
    }
  }

  /** Call it before a scrape. Without a new sample, the gauges stay as they are. */
  publish(): void {
    if (this.microseconds.count === 0) return;
    for (const [gauge, read] of this.gauges) gauge.set(read(this.microseconds) / 1e6);
    this.microseconds.reset();
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private sample(): void {
    const now = performance.now();
    // The histogram takes whole numbers from 1.
    this.microseconds.record(Math.max(1, Math.round((now - this.due) * 1000)));
    this.due = now + SAMPLE_MS;
  }
}
