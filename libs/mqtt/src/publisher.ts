import { randomBytes } from 'node:crypto';
import { Connection } from './connection';
import type { MqttSettings } from './settings';
import { type OutputKind, OwnTopics } from './topics';

interface Outgoing {
  /** The plant. */
  key: string | null;
  message: string;
}

const MOST_UNACKNOWLEDGED = 100;

/** Not authorised, a bad topic, too large, a bad payload: the same message would get the same answer again. */
const REFUSALS = [0x87, 0x90, 0x95, 0x99];
/** The client itself refuses what is larger than the broker has said that it takes. */
const TOO_LARGE = 'Maximum Packet Size';
/** Beyond its `message_size_limit`, Mosquitto answers with a code that the client takes for a fault. */
const ODD_REFUSAL = 'Invalid puback reason code';

/** Writes one kind of output with QoS 1. After a failure the next call connects afresh. */
export class MqttPublisher {
  private readonly topics: OwnTopics;
  private connection?: Connection;

  constructor(
    private readonly settings: MqttSettings,
    private readonly kind: OutputKind,
    private readonly contentType: string,
  ) {
    this.topics = new OwnTopics(settings.prefix);
  }

  /** Resolves once the broker has the messages, in order, but for those that are refused. */
  async publish<T extends Outgoing>(
    messages: T[],
    onRefusal: (message: T, reason: string) => void,
  ): Promise<void> {
    try {
      for (let [from, isCareful] = [0, false]; from < messages.length;) {
        const connection = await this.connect();
        const { receiveMaximum = Infinity } = connection.client.serverProperties ?? {};
        const count = isCareful ? 1 : Math.min(receiveMaximum, MOST_UNACKNOWLEDGED);
        const window = messages.slice(from, from + count);
        const sending = Promise.all(window.map((one) => this.send(connection, one)));
        await sending.catch(() => undefined);
        // A broker that refuses by hanging up does not say which it means, so they go again singly.
        if (connection.signal.aborted && window.length > 1) {
          isCareful = true;
          continue;
        }
        const reasons = await sending;
        reasons.forEach((reason, index) => reason && onRefusal(window[index]!, reason));
        // It may also hang up just after its answer, which would fail the next message.
        if (reasons.some(Boolean)) connection.end();
        from += count;
      }
    } catch (error) {
      await this.close();
      throw failure(error);
    }
  }

  /** Rejects unless the broker can be reached. */
  async check(): Promise<void> {
    await this.connect().catch((error: unknown) => {
      throw failure(error);
    });
  }

  close(): Promise<void> {
    this.connection?.end();
    return Promise.resolve();
  }

  /** Why the message is refused, if it is. */
  private async send(
    connection: Connection,
    { key, message }: Outgoing,
  ): Promise<string | undefined> {
    const topic = this.topics.outputOf(this.kind, key);
    const options = { qos: 1, properties: { contentType: this.contentType } } as const;
    try {
      await connection.during(connection.client.publishAsync(topic, message, options));
      return undefined;
    } catch (error) {
      const { code = 0, message: reason } = error as { code?: number; message: string };
      if (reason.includes(ODD_REFUSAL)) return 'it is probably too large';
      if (REFUSALS.includes(code) || reason.includes(TOO_LARGE)) return reason;
      throw error;
    }
  }

  private async connect(): Promise<Connection> {
    if (!this.connection || this.connection.signal.aborted) {
      const clientId = `${this.settings.clientId}-${randomBytes(4).toString('hex')}`;
      this.connection = new Connection(this.settings, { clientId });
    }
    const { connection } = this;
    await connection.opened;
    return connection;
  }
}

function failure(cause: unknown): Error {
  return new Error(`cannot publish to MQTT: ${(cause as Error).message}`, { cause });
}
