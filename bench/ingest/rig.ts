import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EmbeddedPostgres, openDatabase } from '@shiftloop/store';
import { Kafka, logLevel, Partitioners } from 'kafkajs';
import { Client } from 'pg';
import { KafkaBroker } from '../../test/support/kafka-broker';
import { busyEvent } from '../support/busy-log';

export function plantNames(count: number): string[] {
  return Array.from({ length: count }, (_, index) => `busy-${index}`);
}

/** The events of some plants, taking turns. */
export function eventAt(index: number, plants: string[]): { subject: string } {
  const plant = plants[index % plants.length]!;
  return { ...busyEvent(Math.floor(index / plants.length), plant), subject: plant };
}

/** One Postgres and one broker for ourselves and the baselines. */
export class Rig {
  private constructor(
    readonly broker: KafkaBroker,
    private readonly postgres: EmbeddedPostgres,
    private readonly directory: string,
  ) {}

  static async use<T>(work: (rig: Rig) => Promise<T>): Promise<T> {
    const directory = mkdtempSync(join(tmpdir(), 'shiftloop-bench-'));
    const rig = new Rig(
      await KafkaBroker.create(),
      await EmbeddedPostgres.start(directory),
      directory,
    );
    try {
      await rig.broker.start();
      return await work(rig);
    } finally {
      await Promise.all([rig.broker.destroy(), rig.postgres.stop()]);
      rmSync(rig.directory, { recursive: true, force: true });
    }
  }

  /** With Shiftloop's schema, and no writes of an earlier run left to flush. */
  async newDatabase(): Promise<string> {
    const name = `bench_${randomUUID().slice(0, 8)}`;
    const client = new Client(this.postgres.url);
    await client.connect();
    await client.query(`CREATE DATABASE ${name}`);
    await client.query('CHECKPOINT').finally(() => client.end());
    const url = this.postgres.url.replace(/postgres$/, name);
    await (await openDatabase(url)).destroy();
    return url;
  }

  async newTopic(): Promise<string> {
    const topic = `bench-${randomUUID().slice(0, 8)}`;
    const admin = this.client.admin();
    await admin.createTopics({ topics: [{ topic }] }).finally(() => admin.disconnect());
    return topic;
  }

  async produce(topic: string, count: number, plants: string[]): Promise<void> {
    const producer = this.client.producer({ createPartitioner: Partitioners.DefaultPartitioner });
    await producer.connect();
    for (let from = 0; from < count; from += 2000) {
      const events = Array.from({ length: Math.min(2000, count - from) }, (_, index) =>
        eventAt(from + index, plants),
      );
      await producer.send({
        topic,
        messages: events.map((event) => ({ key: event.subject, value: JSON.stringify(event) })),
      });
    }
    await producer.disconnect();
  }

  private get client(): Kafka {
    return new Kafka({ brokers: [this.broker.address], logLevel: logLevel.NOTHING });
  }
}
