import { Logger } from '@nestjs/common';
import { setTimeout as sleep } from 'node:timers/promises';

const RETRY_MS = 1000;

/** Repeats a step until stopped: at once while it finds work, after a pause if it finds none or fails. */
export class Poller {
  /** Why the last step failed; undefined if it did not. */
  problem?: string;
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>;

  constructor(name: string, idleMs: number, step: () => Promise<boolean>) {
    this.running = this.run(new Logger(name), idleMs, step);
  }

  stop(): Promise<void> {
    this.stopping.abort();
    return this.running;
  }

  private async run(logger: Logger, idleMs: number, step: () => Promise<boolean>): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      let pause = RETRY_MS;
      try {
        pause = (await step()) ? 0 : idleMs;
        if (this.problem !== undefined) logger.log('Working again');
        this.problem = undefined;
      } catch (error) {
        const { message } = error as Error;
        if (message !== this.problem && !signal.aborted) logger.warn(message);
        this.problem = message;
      }
      await sleep(pause, undefined, { signal }).catch(() => undefined);
    }
  }
}
