import { Worker } from 'node:worker_threads';
import type { Decision } from '../policies/decision';
import type { Problem } from '../problem/problem';
import type { Decider } from './decider';

export interface SolveRequest {
  problem: Problem;
  limitMs: number;
}

export type SolveReply = { decision: Decision } | { failure: string };

/** The solver aims to finish this share of its limit early, so that it is rarely killed. */
const MARGIN = 0.05;

/** Solves one problem at a time in a worker thread, which is killed and replaced if it fails. */
export class SolverThread implements Decider {
  private worker?: Worker;
  private disposed = false;

  constructor(private readonly script: string = require.resolve('#solver-worker')) {}

  /** Loads the solver, which is otherwise done by the first `decide`. */
  async start(): Promise<Worker> {
    if (this.disposed) throw new Error('the solver was shut down');
    if (this.worker) return this.worker;
    const worker = (this.worker = new Worker(this.script));
    // Without a listener, an error between two solves would end the whole process.
    worker.on('error', () => undefined);
    worker.once('exit', () => {
      if (this.worker === worker) this.worker = undefined;
    });
    await nextMessage(worker);
    return worker;
  }

  async decide(problem: Problem, limitMs: number): Promise<Decision> {
    try {
      const worker = await this.start();
      worker.postMessage({ problem, limitMs: limitMs * (1 - MARGIN) } satisfies SolveRequest);
      const reply = (await nextMessage(worker, limitMs)) as SolveReply;
      if ('failure' in reply) throw new Error(reply.failure);
      return reply.decision;
    } catch (error) {
      // After an abort the WebAssembly instance cannot be trusted.
      await this.kill();
      throw error;
    }
  }

  /** Ends a solve that is under way, and refuses any more. */
  close(): Promise<void> {
    this.disposed = true;
    return this.kill();
  }

  private async kill(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.terminate();
  }
}

function nextMessage(worker: Worker, limitMs?: number): Promise<unknown> {
  const done = new AbortController();
  // Listeners that settle at once: an error and the exit after it can come in the same tick.
  return new Promise((resolve, reject) => {
    const onExit = (): void => reject(new Error('the solver stopped without an answer'));
    const timer =
      limitMs === undefined
        ? undefined
        : setTimeout(() => reject(new Error('the solver overran the time limit')), limitMs);
    worker.on('message', resolve).on('error', reject).on('exit', onExit);
    done.signal.onabort = () => {
      clearTimeout(timer);
      worker.off('message', resolve).off('error', reject).off('exit', onExit);
    };
  }).finally(() => done.abort());
}
