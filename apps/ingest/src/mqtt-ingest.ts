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
  private readonly wanted: string[];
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
    this.wanted = withoutOverlap([this.topics.eventsFilter, ...mapping.mqttFilters]);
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
    const { wanted } = this;
    const known = await this.sessions.claim(this.settings.clientId, wanted);
    this.isStandingBy = !known;
    if (known) {
      const stale = known.filter((filter) => !wanted.includes(filter));
      this.subscriber ??= new Subscriber(this.settings, { wanted, stale }, (messages) =>
        this.prepare(messages),
      );
    } else {
      await this.subscriber?.stop();
      this.subscriber = undefined;
    }
  }

  /** Decoded once, so that a second try after a commit that went unconfirmed has the same ids. */
  private prepare(messages: MqttMessage[]): () => Promise<void> {
    const now = this.clock.now();
    const batch = messages.flatMap((one) => decodeMessage(one, this.topics, this.mapping, now));
    return () => this.intake.receive(batch);
  }
}
