import { EventEmitter, once } from 'node:events';
import type { IPublishPacket } from 'mqtt';
import type { Connection } from './connection';

/** The broker sends no more with QoS 1 until some are acknowledged. Others then wait in the socket. */
export const MOST_WAITING = 1000;

/** The client acknowledges a message as soon as its handler returns, unless that is with an error. */
const NOT_YET = new Error('acknowledged later');
const PUBACK = [0x40, 2];

/** Gathers the messages of a connection into batches, and acknowledges them only when told to. */
export class Inbox {
  private readonly waiting: IPublishPacket[] = [];
  private readonly arrivals = new EventEmitter();
  private resume?: () => void;

  constructor(private readonly connection: Connection) {
    connection.client.handleMessage = (packet, done): void => {
      const next = (): void => done(NOT_YET);
      if (this.waiting.push(packet) < MOST_WAITING) next();
      else this.resume = next;
      this.arrivals.emit('message');
    };
  }

  /** All that have come, and at least one. Rejects once the connection has ended. */
  async take(stopping: AbortSignal): Promise<IPublishPacket[]> {
    const { connection, waiting, arrivals } = this;
    connection.signal.throwIfAborted();
    if (waiting.length === 0)
      await connection.during(once(arrivals, 'message', { signal: stopping }));
    const { resume } = this;
    this.resume = undefined;
    const packets = waiting.splice(0);
    resume?.();
    return packets;
  }

  acknowledge(packets: IPublishPacket[]): void {
    const { client, signal } = this.connection;
    const bytes = packets.flatMap(({ qos, messageId = 0 }) =>
      qos > 0 ? [...PUBACK, messageId >> 8, messageId & 0xff] : [],
    );
    if (!signal.aborted && bytes.length > 0) client.stream.write(Buffer.from(bytes));
  }
}
