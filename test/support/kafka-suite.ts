import { ready } from './http';
import { Topics } from './kafka';
import { KafkaBroker, NO_JAVA } from './kafka-broker';
import { describeUnless } from './optional-suite';
import { runServices, type TestServices } from './services';

class KafkaSuite {
  /** Undefined when KAFKA_BROKERS names one. */
  broker?: KafkaBroker;
  /** New for each test. */
  topics!: Topics;
  private services?: TestServices;

  start = async (options = {}) => {
    this.services = await runServices({ kafka: this.topics.settings, lanes: 1, ...options });
    await ready(this.services.http);
    return this.services;
  };

  stop = async () => {
    const { services } = this;
    this.services = undefined;
    await services?.stop();
  };
}

/** A suite with a real broker. Tests that stop the broker or delete from it need their `own`. */
export function describeKafka(
  name: string,
  suite: (kafka: KafkaSuite) => void,
  { own = false } = {},
) {
  const given = own ? undefined : process.env.KAFKA_BROKERS;
  describeUnless(given ? undefined : NO_JAVA, name, () => {
    const kafka = new KafkaSuite();
    beforeAll(async () => {
      kafka.broker = given ? undefined : await KafkaBroker.create();
      await kafka.broker?.start();
    }, 600_000);
    beforeEach(() => void (kafka.topics = new Topics(given ?? kafka.broker!.address)));
    afterEach(kafka.stop);
    afterAll(() => kafka.broker?.destroy());
    suite(kafka);
  });
}
