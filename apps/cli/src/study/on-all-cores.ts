import type { Hindsight, Past, TrialResult, TrialRunner } from '@shiftloop/simulation';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import Piscina from 'piscina';
import { progressBar } from '../output/terminal';

/** Gives `use` a runner that spreads `total` trials over threads, under a progress bar. */
export async function onAllCores<T>(
  total: number,
  jobs: number | undefined,
  use: (run: TrialRunner, bound: (past: Past) => Promise<Hindsight>) => Promise<T>,
): Promise<T> {
  const threads = Math.min(total, jobs ?? availableParallelism());
  const pool = new Piscina({
    filename: join(__dirname, 'trial.worker.js'),
    minThreads: threads,
    maxThreads: threads,
  });
  const bar = progressBar(total, 'episodes');
  const counted = async <Result>(task: object, name?: string): Promise<Result> => {
    const result = (await pool.run(task, { name })) as Result;
    bar.increment();
    return result;
  };
  try {
    return await use(
      (trial) => counted<TrialResult>(trial),
      (past) => counted<Hindsight>(past, 'hindsight'),
    );
  } finally {
    bar.stop();
    await pool.destroy();
  }
}
