import { setImmediate as breathe, setTimeout as sleep } from 'node:timers/promises';
import {
  type BeforeApplicationShutdown,
  Injectable,
  type OnApplicationBootstrap,
} from '@nestjs/common';
import { consumerLag, type KafkaRecord, KafkaSettings, RecordConsumer } from '@shiftloop/kafka';
import { TopicMapping } from '@shiftloop/mapping';
import { Clock, type Incoming } from '@shiftloop/plant';
import { Counter, Gauge, Registry } from 'prom-client';
import { ChangeIntake } from './change-intake';
import { RecordDecoder } from './record-decoder';

const RECORDS_IN_A_TRANSACTION = 3000;
const RECORDS_BETWEEN_BREATHS = 50;
const LAG_TIMEOUT_MS = 3000;

/** Moves the input topics into the log. Offsets are committed only after the log has. */
@Injectable()
export class KafkaIngest implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly consumer: RecordConsumer;
  private readonly decoder: RecordDecoder;

  constructor(
    settings: KafkaSettings,
    mapping: TopicMapping,
    private readonly intake: ChangeIntake,
    private readonly clock: Clock,
    registry: Registry,
  ) {
    this.decoder = new RecordDecoder(mapping, settings.registry);
    const gaps = new Counter({
      name: 'shiftloop_kafka_gaps_total',
      help: 'Times that a partition no longer had our offset, so that records may be lost',
      registers: [registry],
    });
    new Gauge({
      name: 'shiftloop_kafka_lag',
      help: 'Records that the consumer group has yet to commit',
      labelNames: ['topic'],
      registers: [registry],
      async collect(): Promise<void> {
        const lag = await Promise.race([
          consumerLag(settings).catch(() => []),
          sleep(LAG_TIMEOUT_MS, [], { ref: false }),
        ]);
        this.reset();
        for (const [topic, records] of lag) this.set({ topic }, records);
      },
    });
    this.consumer = new RecordConsumer(
      settings,
      (records) => this.store(records),
      () => gaps.inc(),
    );
  }

  /** Why no records are flowing; undefined while all is well. */
  get problem(): string | undefined {
    return this.consumer.problem;
  }

  onApplicationBootstrap(): void {
    this.consumer.start();
  }

  beforeApplicationShutdown(): Promise<void> {
    return this.consumer.stop();
  }

  /** In order, and each stretch is decoded while Postgres writes the one before. */
  private async store(records: KafkaRecord[]): Promise<void> {
    await this.decoder.prepare(records);
    const now = this.clock.now();
    const decode = async (from: number): Promise<Incoming[]> => {
      const decoded: Incoming[] = [];
      for (const [index, record] of records
        .slice(from, from + RECORDS_IN_A_TRANSACTION)
        .entries()) {
        decoded.push(...this.decoder.decode(record, now));
        if ((index + 1) % RECORDS_BETWEEN_BREATHS === 0) await breathe();
      }
      return decoded;
    };
    let stretch = await decode(0);
    for (let from = 0; from < records.length; from += RECORDS_IN_A_TRANSACTION) {
      const next = from + RECORDS_IN_A_TRANSACTION;
      [, stretch] = await Promise.all([this.intake.receive(stretch), decode(next)]);
    }
  }
}
