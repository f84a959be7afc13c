import { parentPort, Worker, type WorkerOptions } from 'node:worker_threads';

type Reply<Answer> = { answer: Answer } | { failure: string };

/** The worker's side of a `Thread`. */
export function answerWith<Request>(handle: (request: Request) => Promise<unknown>): void {
  const port = parentPort!;
  port.on('message', (request: Request) => {
    handle(request).then(
      (answer) => port.postMessage({ answer }),
      (error: Error) => port.postMessage({ failure: error.message }),
    );
  });
  port.postMessage('ready');
}

/** Answers one request at a time in a worker thread, which is killed and replaced if it fails. */
export class Thread<Request, Answer> {
  private worker?: Worker;
  private disposed = false;

  constructor(
    private readonly name: string,
    private readonly script: string,
    private readonly options?: WorkerOptions,
  ) {}

  /** Loads the script, which is otherwise done by the first request. */
  async start(): Promise<Worker> {
    if (this.disposed) throw new Error(`${this.name} was shut down`);
    if (this.worker) return this.worker;
    const worker = (this.worker = new Worker(this.script, this.options));
    // Without a listener, an error between two requests would end the whole process.
    worker.on('error', () => undefined);
    worker.once('exit', () => {
      if (this.worker === worker) this.worker = undefined;
    });
    await this.nextMessage(worker);
    return worker;
  }

  /** Ends a request that is under way, and refuses any more. */
  close(): Promise<void> {
    this.disposed = true;
    return this.kill();
  }

  protected async ask(request: Request, limitMs: number): Promise<Answer> {
    try {
      const worker = await this.start();
      worker.postMessage(request);
      const reply = (await this.nextMessage(worker, limitMs)) as Reply<Answer>;
      if ('failure' in reply) throw new Error(reply.failure);
      return reply.answer;
    } catch (error) {
      // After an abort the WebAssembly instance cannot be trusted.
      await this.kill();
      throw error;
    }
  }

  private async kill(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.terminate();
  }

  private nextMessage(worker: Worker, limitMs?: number): Promise<unknown> {
    const done = new AbortController();
    // Listeners that settle at once: an error and the exit after it can come in the same tick.
    return new Promise((resolve, reject) => {
      const onExit = (): void => reject(new Error(`${this.name} stopped without an answer`));
      const timer =
        limitMs === undefined
          ? undefined
          : setTimeout(() => reject(new Error(`${this.name} overran the time limit`)), limitMs);
      worker.on('message', resolve).on('error', reject).on('exit', onExit);
      done.signal.onabort = () => {
        clearTimeout(timer);
        worker.off('message', resolve).off('error', reject).off('exit', onExit);
      };
    }).finally(() => done.abort());
  }
}
