import { Pool, type PoolClient, type PoolConfig } from 'pg';
import { isOutage } from './outage';
import type { Transport } from './tls';

type Connected = Parameters<Pool['connect']>[0];

const NO_TLS = 'The server does not support SSL connections';
/** PgBouncer has this one code for an outage and for "SSL required". */
const POOLER_REFUSAL = '08P01';

/** If the server refuses one of two transports, this pool tries the other, and keeps to the one that works. */
export class NegotiatingPool extends Pool {
  private readonly transports: Transport[];

  constructor({ transports, ...config }: PoolConfig & { transports: Transport[] }) {
    super({ ...config, ssl: transports[0] });
    this.transports = transports;
  }

  override connect(): Promise<PoolClient>;
  override connect(callback: Connected): void;
  override connect(callback?: Connected): Promise<PoolClient> | void {
    const connecting = this.negotiate();
    if (!callback) return connecting;
    connecting.then(
      (client) => callback(undefined, client, (error?: Error) => client.release(error)),
      (error: Error) => callback(error, undefined, () => undefined),
    );
  }

  private async negotiate(): Promise<PoolClient> {
    const tried = this.options.ssl;
    try {
      return await super.connect();
    } catch (first) {
      const other = this.transports.find((transport) => transport !== tried);
      const isDown = isOutage(first) && (first as { code?: string }).code !== POOLER_REFUSAL;
      if (other === undefined || isDown) throw first;
      this.options.ssl = other;
      return super.connect().catch((second: Error) => {
        this.options.ssl = this.transports[0];
        const { message } = first as Error;
        if (second.message === NO_TLS) throw first;
        if (![NO_TLS, second.message].includes(message))
          second.message = `${message}; ${other ? 'with' : 'without'} TLS: ${second.message}`;
        throw second;
      });
    }
  }
}
