import { setMaxListeners } from 'node:events';
import { connect, type IClientOptions, type MqttClient, ReasonCodes } from 'mqtt';
import type { MqttSettings } from './settings';

const KEEP_ALIVE_SECONDS = 10;
const CONNECT_TIMEOUT_MS = 5000;

/** One connection, which is not made again once it has ended: what was under way on it would be lost in silence. */
export class Connection {
  readonly client: MqttClient;
  /** Resolves once the broker has accepted it. */
  readonly opened: Promise<void>;
  /** Why it ended, once it has. */
  private readonly ending = new AbortController();

  constructor({ url, username, password, tls }: MqttSettings, options: IClientOptions) {
    this.client = connect(url, {
      protocolVersion: 5,
      keepalive: KEEP_ALIVE_SECONDS,
      connectTimeout: CONNECT_TIMEOUT_MS,
      reconnectPeriod: 0,
      username,
      password,
      ...tls,
      ...options,
    });
    this.client
      .on('error', (error) => this.end(error.message || `${(error as { code?: string }).code}`))
      .on('disconnect', ({ reasonCode = 0 }) =>
        this.end(`the broker hung up: ${reasonOf(reasonCode)}`, reasonCode),
      )
      .on('close', () => this.end('the connection was closed'));
    // Each message under way listens for the end.
    setMaxListeners(0, this.signal);
    this.opened = this.during(
      new Promise((resolve) => this.client.once('connect', () => resolve())),
    );
  }

  get signal(): AbortSignal {
    return this.ending.signal;
  }

  /** Rejects if the connection ends first, which the client's own promises do not. */
  during<T>(work: Promise<T>): Promise<T> {
    const { signal } = this;
    return new Promise((resolve, reject) => {
      const onEnd = (): void => reject(signal.reason as Error);
      if (signal.aborted) onEnd();
      signal.addEventListener('abort', onEnd);
      work.then(resolve, reject).finally(() => signal.removeEventListener('abort', onEnd));
    });
  }

  /** What has been written, such as the last acknowledgements, still goes out. */
  end(reason = 'it was closed', code?: number): void {
    if (this.signal.aborted) return;
    this.ending.abort(Object.assign(new Error(reason), { code }));
    const { client } = this;
    client.stream.end(() => client.end(true));
    setTimeout(() => client.end(true), CONNECT_TIMEOUT_MS).unref();
  }
}

function reasonOf(code: number): string {
  return (ReasonCodes as Record<number, string>)[code] ?? `code ${code}`;
}
