import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

/** `shiftloop serve` in a process of its own. */
export class Server {
  private constructor(
    readonly url: string,
    private readonly child: ChildProcessWithoutNullStreams,
  ) {}

  static async start(args: string[], env: Record<string, string> = {}): Promise<Server> {
    const command = [
      'bin/shiftloop.js',
      'serve',
      '--port',
      '0',
      '--rate-limit',
      '1000000',
      ...args,
    ];
    const child = spawn(process.execPath, command, { env: { PATH: process.env.PATH, ...env } });
    for await (const line of createInterface(child.stderr)) {
      const [address] = /http:[\d/.:]+/.exec(line) ?? [];
      if (address) return (child.stderr.resume(), new Server(address, child));
    }
    throw new Error('the server did not start');
  }

  async request<T>(method: string, path: string, body?: object): Promise<T> {
    const answer = await fetch(`${this.url}/v1${path}`, {
      method,
      body: body && JSON.stringify(body),
    });
    if (!answer.ok) throw new Error(`${method} ${path}: ${await answer.text()}`);
    return (await answer.json()) as T;
  }

  /** Only on Linux. */
  get peakMegabytes(): number {
    return (
      Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${this.child.pid}/status`, 'utf8'))![1]) /
      1024
    );
  }

  async cpuSeconds(): Promise<number> {
    const metrics = await (await fetch(`${this.url}/metrics`)).text();
    return Number(/^process_cpu_seconds_total (\S+)/m.exec(metrics)![1]);
  }

  async stop(): Promise<void> {
    if (this.child.kill()) await once(this.child, 'close');
  }
}
