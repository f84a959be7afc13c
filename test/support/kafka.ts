import { randomUUID } from 'node:crypto';
import { type Admin, Kafka, logLevel, type Message, Partitioners } from 'kafkajs';
import { eventually } from './eventually';

/** Topics and a consumer group that no other test uses, with a client to write and read them. */
export class Topics {
  readonly prefix = `test-${randomUUID().slice(0, 8)}`;
  readonly inputs = ['absences', 'breakdowns', 'demand', 'certifications'].map(
    (name) => `${this.prefix}.${name}`,
  );
  readonly actions = `${this.prefix}.actions`;
  readonly deadLetters = `${this.prefix}.dead-letters`;
  readonly client: Kafka;

  constructor(readonly brokers: string) {
    this.client = new Kafka({ brokers: brokers.split(','), logLevel: logLevel.NOTHING });
  }

  get settings() {
    const { inputs, actions, deadLetters } = this;
    return {
      brokers: this.brokers.split(','),
      group: this.prefix,
      topics: { inputs, actions, deadLetters },
    };
  }

  get env() {
    return {
      KAFKA_BROKERS: this.brokers,
      SHIFTLOOP_KAFKA_GROUP: this.prefix,
      SHIFTLOOP_INPUT_TOPICS: this.inputs.join(','),
      SHIFTLOOP_ACTIONS_TOPIC: this.actions,
      SHIFTLOOP_DEAD_LETTERS_TOPIC: this.deadLetters,
    };
  }

  async produce(messages: Message[], topic = this.inputs[0]!) {
    const producer = this.client.producer({ createPartitioner: Partitioners.DefaultPartitioner });
    await producer.connect();
    for (let from = 0; from < messages.length; from += 1000)
      await producer.send({ topic, messages: messages.slice(from, from + 1000) });
    await producer.disconnect();
  }

  async admin<T>(use: (admin: Admin) => Promise<T>) {
    const admin = this.client.admin();
    await admin.connect();
    return use(admin).finally(() => admin.disconnect());
  }

  members() {
    return this.admin(async (admin) =>
      (await admin.describeGroups([this.prefix])).groups[0]!.members.map(
        ({ memberId }) => memberId,
      ),
    );
  }

  /** Reads a topic from its start until `check` passes on what has come. */
  async readUntil<T>(topic: string, check: (messages: any[]) => T | Promise<T>) {
    const consumer = this.client.consumer({ groupId: randomUUID(), maxWaitTimeInMs: 100 });
    const messages: any[] = [];
    try {
      await consumer.subscribe({ topic, fromBeginning: true });
      await consumer.run({
        eachMessage: async ({ message }) =>
          void messages.push({
            key: message.key?.toString(),
            ...JSON.parse(String(message.value)),
          }),
      });
      return await eventually(() => check(messages));
    } finally {
      await consumer.disconnect();
    }
  }
}

export const oneFrame = { type: 'production.reported', data: { operation: 'weld', quantity: 1 } };

export const record = (value: object, key = 'shop'): Message => ({
  key,
  value: JSON.stringify(value),
});

/** The actions that a reader of the topic holds after the given messages. */
export function actionsInForce(messages: any[]) {
  const held = new Map();
  for (const { type, data } of messages) {
    if (type === 'action.issued') held.set(data.id, data);
    else held.delete(data.id);
  }
  return [...held.values()];
}
