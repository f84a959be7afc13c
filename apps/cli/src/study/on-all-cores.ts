import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { TrialResult, TrialRunner } from '@shiftloop/simulation';
import Piscina from 'piscina';
import { progressBar } from '../output/terminal';

/** Gives `use` a runner that spreads `total` trials over threads, under a progress bar. */
export async function onAllCores<T>(
  total: number,
  jobs: number | undefined,
  use: (run: TrialRunner) => Promise<T>,
): Promise<T> {
  const threads = Math.min(total, jobs ?? availableParallelism());
  const pool = new Piscina({
    filename: join(__dirname, 'trial.worker.js'),
    minThreads: threads,
    maxThreads: threads,
  });
  const bar = progressBar(total, 'episodes');
  try {
    return await use(async (trial) => {
      const result = (await pool.run(trial)) as TrialResult;
      bar.increment();
      return result;
    });
  } finally {
    bar.stop();
    await pool.destroy();
  }
}
