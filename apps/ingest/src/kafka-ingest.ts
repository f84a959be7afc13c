import {
  type BeforeApplicationShutdown,
  Injectable,
  type OnApplicationBootstrap,
} from '@nestjs/common';
import { KafkaSettings, RecordConsumer } from '@shiftloop/kafka';
import { Clock } from '@shiftloop/plant';
import { Intake } from '@shiftloop/store';
import { decodeRecord } from './decode-record';

/** Moves the input topics into the log. Offsets are committed only after the log has. */
@Injectable()
export class KafkaIngest implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly consumer: RecordConsumer;

  constructor(settings: KafkaSettings, intake: Intake, clock: Clock) {
    this.consumer = new RecordConsumer(settings, async (records) => {
      const now = clock.now();
      await intake.receive(records.map((record) => decodeRecord(record, now)));
    });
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
}
