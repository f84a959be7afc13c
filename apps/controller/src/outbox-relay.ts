import {
  type BeforeApplicationShutdown,
  Inject,
  Injectable,
  Logger,
  type OnApplicationBootstrap,
} from '@nestjs/common';
import { type Broker, CHANNELS, Outbox, Poller, type Stream } from '@shiftloop/store';
import { Counter, Registry } from 'prom-client';
import type { Outlet } from './outlets';

export const OUTLETS = Symbol('outlets');

const POLL_MS: Record<Stream, number> = { actions: 250, deadLetters: 1000 };
const CHECK_MS = 10_000;

interface Relay extends Outlet {
  pollers: Poller[];
  isReached: boolean;
}

/** Moves the outbox to the brokers, at least once and in order. No message holds up the others. */
@Injectable()
export class OutboxRelay implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly logger = new Logger('Outbox');
  private readonly relays: Relay[];
  private readonly refusals: Counter<'channel'>;

  constructor(
    @Inject(OUTLETS) outlets: Outlet[],
    private readonly outbox: Outbox,
    registry: Registry,
  ) {
    this.relays = outlets.map((outlet) => ({ ...outlet, pollers: [], isReached: false }));
    this.refusals = new Counter({
      name: 'shiftloop_outbox_refused_total',
      help: 'Messages that a broker would not take, and that were passed over',
      labelNames: ['channel'],
      registers: [registry],
    });
    for (const { broker, stream } of outlets)
      this.refusals.inc({ channel: CHANNELS[broker][stream] }, 0);
  }

  /** For each broker in use, why messages cannot leave; undefined while all is well. */
  get problems(): Map<Broker, string | undefined> {
    const problems = new Map<Broker, string | undefined>();
    for (const { broker, pollers, isReached } of this.relays) {
      const problem = pollers.find((poller) => poller.problem !== undefined)?.problem;
      problems.set(
        broker,
        problems.get(broker) ?? problem ?? (isReached ? undefined : 'connecting'),
      );
    }
    return problems;
  }

  onApplicationBootstrap(): void {
    for (const relay of this.relays) {
      const check = async (): Promise<boolean> => {
        await relay.publisher.check();
        relay.isReached = true;
        return false;
      };
      relay.pollers = [
        new Poller('Outbox', CHECK_MS, check),
        new Poller('Outbox', POLL_MS[relay.stream], () => this.relay(relay)),
      ];
    }
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(
      this.relays.map(async ({ pollers, publisher }) => {
        await Promise.all(pollers.map((poller) => poller.stop()));
        await publisher.close();
      }),
    );
  }

  private async relay({ broker, stream, publisher }: Outlet): Promise<boolean> {
    const channel = CHANNELS[broker][stream];
    // A refused message is not tried later: an action could then arrive after its withdrawal.
    const onRefusal = ({ message }: { message: string }, reason: string): void => {
      const { id } = JSON.parse(message) as { id: string | number };
      this.refusals.inc({ channel });
      this.logger.error(
        `The broker refuses ${id} of ${channel}, which can still be read over HTTP: ${reason}`,
      );
    };
    return (await this.outbox.relay(channel, (rows) => publisher.publish(rows, onRefusal))) > 0;
  }
}
