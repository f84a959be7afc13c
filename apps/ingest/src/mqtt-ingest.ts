import {
  type BeforeApplicationShutdown,
  Injectable,
  type OnApplicationBootstrap,
} from '@nestjs/common';
import { TopicMapping } from '@shiftloop/mapping';
import {
  type MqttMessage,
  MqttSettings,
  OwnTopics,
  Subscriber,
  withoutOverlap,
} from '@shiftloop/mqtt';
import { Clock } from '@shiftloop/plant';
import { MqttSessions, Poller } from '@shiftloop/store';
import { ChangeIntake } from './change-intake';
import { decodeMessage } from './decode-message';

const CLAIM_MS = 2000;

/** Moves MQTT messages into the log while this process holds the session. They are acknowledged only after the commit. */
@Injectable()
export class MqttIngest implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly topics: OwnTopics;
  private claims?: Poller;
  private subscriber?: Subscriber;
  private isStandingBy = false;

  constructor(
    private readonly settings: MqttSettings,
    private readonly mapping: TopicMapping,
    private readonly sessions: MqttSessions,
    private readonly intake: ChangeIntake,
    private readonly clock: Clock,
  ) {
    this.topics = new OwnTopics(settings.prefix);
  }

  /** Why no messages are flowing; undefined while all is well, or another process has them. */
  get problem(): string | undefined {
    return this.subscriber ? this.subscriber.problem : this.isStandingBy ? undefined : 'connecting';
  }

  onApplicationBootstrap(): void {
    this.claims = new Poller('MQTT', CLAIM_MS, () => this.claim().then(() => false));
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.claims?.stop();
    await this.subscriber?.stop();
    // Otherwise the lease runs out by itself.
    await this.sessions.release().catch(() => undefined);
  }

  private async claim(): Promise<void> {
    const wanted = withoutOverlap([this.topics.eventsFilter, ...this.mapping.mqttFilters]);
    const known = await this.sessions.claim(this.settings.clientId, wanted);
    this.isStandingBy = !known;
    if (known) {
      const stale = known.filter((filter) => !wanted.includes(filter));
      this.subscriber ??= new Subscriber(this.settings, { wanted, stale }, (messages) =>
        this.store(messages),
      );
    } else {
      await this.subscriber?.stop();
      this.subscriber = undefined;
    }
  }

  private store(messages: MqttMessage[]): Promise<void> {
    const now = this.clock.now();
    return this.intake.receive(
      messages.flatMap((message) => decodeMessage(message, this.topics, this.mapping, now)),
    );
  }
}
