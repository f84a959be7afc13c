import {
  type BeforeApplicationShutdown,
  Injectable,
  type OnApplicationBootstrap,
} from '@nestjs/common';
import { KafkaSettings, Publisher } from '@shiftloop/kafka';
import { type Channel, Outbox, Poller } from '@shiftloop/store';

const POLL_MS: Record<Channel, number> = { actions: 250, deadLetters: 1000 };
const CONTENT_TYPES: Record<Channel, string> = {
  actions: 'application/cloudevents+json; charset=utf-8',
  deadLetters: 'application/json',
};
const CHECK_MS = 10_000;

/** Moves the outbox to Kafka, at least once and in order. Dead letters never hold up actions. */
@Injectable()
export class OutboxRelay implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly publisher: Publisher;
  private pollers: Poller[] = [];
  private reached = false;

  constructor(
    private readonly kafka: KafkaSettings,
    private readonly outbox: Outbox,
  ) {
    this.publisher = new Publisher(kafka);
  }

  /** Why messages cannot leave; undefined while all is well. */
  get problem(): string | undefined {
    return (
      this.pollers.find(({ problem }) => problem !== undefined)?.problem ??
      (this.reached ? undefined : 'connecting')
    );
  }

  onApplicationBootstrap(): void {
    const check = async (): Promise<boolean> => {
      await this.publisher.check();
      this.reached = true;
      return false;
    };
    const channels: Channel[] = ['actions', 'deadLetters'];
    this.pollers = [
      new Poller('Kafka', CHECK_MS, check),
      ...channels.map(
        (channel) => new Poller('Outbox', POLL_MS[channel], () => this.relay(channel)),
      ),
    ];
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.pollers.map((poller) => poller.stop()));
    await this.publisher.close();
  }

  private async relay(channel: Channel): Promise<boolean> {
    const sent = await this.outbox.relay(channel, (rows) => {
      const messages = rows.map(({ key, message }) => ({ key, value: message }));
      return this.publisher.publish(this.kafka.topics[channel], CONTENT_TYPES[channel], messages);
    });
    return sent > 0;
  }
}
