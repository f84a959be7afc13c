import { setTimeout as sleep } from 'node:timers/promises';
import { runServices } from '@test/services';

const lag = (statistic: string) => `nodejs_eventloop_lag_${statistic}_seconds`;

it('the event-loop lag is that of a stall, and not the time between two samples', async () => {
  const { http, stop } = await runServices();
  try {
    await http.metrics();
    await sleep(2500);
    const idle = await http.metrics();
    expect(idle[lag('min')]).toBeLessThan(0.5);

    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1600);
    await sleep(10);
    expect((await http.metrics())[lag('max')]).toBeGreaterThan(0.5);

    // Two scrapes in a row have no sample between them.
    await http.metrics();
    const again = await http.metrics();
    for (const statistic of ['min', 'max', 'mean', 'stddev', 'p50', 'p90', 'p99'])
      expect(again[lag(statistic)]).toBeLessThan(60);
  } finally {
    await stop();
  }
});
