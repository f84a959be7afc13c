import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import type { IPublishPacket } from 'mqtt';
import { Connection } from './connection';
import { Inbox, MOST_WAITING } from './inbox';
import type { MqttSettings } from './settings';

export interface MqttMessage {
  topic: string;
  payload: Buffer;
  /** The user properties, and `content-type`. */
  headers: [string, string][];
  /** The same when the broker delivers it again, and used again later. QoS 0 has none. */
  packetId?: number;
}

/** Resolving acknowledges the messages. After a rejection they are offered again. */
export type MessageHandler = (messages: MqttMessage[]) => Promise<void>;

export interface Subscriptions {
  wanted: string[];
  /** Those that the session may still have from earlier settings. */
  stale: string[];
}

const RETRY_MS = 1000;
const NEVER_EXPIRES = 0xffff_ffff;
/** A retained message comes when a subscription is new, and not again with each connection. */
const RETAINED_ONCE = 1;

/** Receives with QoS 1 in a lasting session until stopped, through outages of the broker or the handler. */
export class Subscriber {
  /** Why no messages are flowing; undefined while all is well. */
  problem?: string = 'connecting';
  private readonly logger = new Logger('MQTT');
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>;

  constructor(
    private readonly settings: MqttSettings,
    private readonly subscriptions: Subscriptions,
    private readonly handle: MessageHandler,
  ) {
    this.running = this.supervise();
  }

  stop(): Promise<void> {
    this.stopping.abort();
    return this.running;
  }

  private async supervise(): Promise<void> {
    while (!this.stopping.signal.aborted) {
      await this.receive().catch((error: Error) => this.wait(`cannot receive: ${error.message}`));
    }
  }

  private async receive(): Promise<void> {
    const { signal } = this.stopping;
    const connection = new Connection(this.settings, {
      clientId: this.settings.clientId,
      clean: false,
      properties: { sessionExpiryInterval: NEVER_EXPIRES, receiveMaximum: MOST_WAITING },
    });
    const inbox = new Inbox(connection);
    // The session's backlog comes before the answer to a subscription, so it is read meanwhile.
    const subscribing = this.subscribe(connection).catch((error: Error) =>
      connection.end(error.message),
    );
    try {
      while (!signal.aborted) {
        const packets = await inbox.take(signal);
        if (await this.deliver(packets.map(messageOf), connection)) inbox.acknowledge(packets);
      }
    } finally {
      connection.end();
      await subscribing;
    }
  }

  private async subscribe(connection: Connection): Promise<void> {
    const { client } = connection;
    const { wanted, stale } = this.subscriptions;
    await connection.opened;
    for (const filter of wanted) {
      const granting = client.subscribeAsync(filter, { qos: 1, rh: RETAINED_ONCE });
      await connection.during(granting).catch((error: Error) => {
        throw new Error(`${filter}: ${error.message}`);
      });
    }
    if (stale.length > 0) await connection.during(client.unsubscribeAsync(stale));
    this.recover();
  }

  /** False if it gave up, and the broker will send them again. */
  private async deliver(messages: MqttMessage[], connection: Connection): Promise<boolean> {
    for (
      let failed = false;
      !this.stopping.signal.aborted && !connection.signal.aborted;
      failed = true
    ) {
      try {
        await this.handle(messages);
        if (failed) this.recover();
        return true;
      } catch (error) {
        await this.wait(
          `messages wait, because they cannot be stored: ${(error as Error).message}`,
        );
      }
    }
    return false;
  }

  private recover(): void {
    if (this.problem !== undefined)
      this.logger.log(`Receiving ${this.subscriptions.wanted.join(', ')}`);
    this.problem = undefined;
  }

  private async wait(problem: string): Promise<void> {
    const { signal } = this.stopping;
    if (problem !== this.problem && !signal.aborted) this.logger.warn(problem);
    this.problem = problem;
    await sleep(RETRY_MS, undefined, { signal }).catch(() => undefined);
  }
}

function messageOf({ topic, payload, messageId, properties = {} }: IPublishPacket): MqttMessage {
  const { contentType, userProperties } = properties;
  const headers = Object.entries({ ...userProperties, 'content-type': contentType }).flatMap(
    ([name, values = []]) => [values].flat().map((value): [string, string] => [name, value]),
  );
  return { topic, payload: Buffer.from(payload), headers, packetId: messageId };
}
