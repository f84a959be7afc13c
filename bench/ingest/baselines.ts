import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EventPattern, type MicroserviceOptions, Payload, Transport } from '@nestjs/microservices';
import { openDatabase } from '@shiftloop/store';
import { logLevel, Partitioners } from 'kafkajs';
import { Client } from 'pg';
import { EventRow } from '../../libs/store/src/database/entities';
import { eventAt, plantNames, type Rig } from './rig';

const BATCH = 2000;

type Sent = Record<'subject' | 'source' | 'id' | 'time', string> & Pick<EventRow, 'type' | 'data'>;

/** Events a second into the same table, from arrays that are ready in memory: no Kafka, checks or state. */
export async function bareInserts(rig: Rig, count: number): Promise<number> {
  const plants = plantNames(1);
  const batches = Array.from({ length: count / BATCH }, (_, batch) => {
    const events = Array.from(
      { length: BATCH },
      (__, index) => eventAt(batch * BATCH + index, plants) as Sent,
    );
    return [
      events.map((__, index) => batch * BATCH + index + 1),
      ...(['subject', 'source', 'id', 'type', 'time'] as const).map((key) =>
        events.map((event) => event[key]),
      ),
      events.map(({ data }) => JSON.stringify(data)),
    ];
  });
  const client = new Client(await rig.newDatabase());
  await client.connect();
  const started = performance.now();
  for (const columns of batches)
    await client.query(
      `INSERT INTO events (position, plant, source, id, type, time, data, fingerprint, origin, received_at)
       SELECT *, '', 'bare', now() FROM unnest($1::bigint[], $2::text[], $3::text[], $4::text[], $5::text[], $6::timestamptz[], $7::json[])`,
      columns,
    );
  const rate = (1000 * count) / (performance.now() - started);
  await client.end();
  return rate;
}

/** Events a second through Nest's Kafka transport, with TypeORM's `save()` for each. */
export async function saveEach(rig: Rig, count: number): Promise<number> {
  const [topic, database] = [await rig.newTopic(), await openDatabase(await rig.newDatabase())];
  await rig.produce(topic, count, plantNames(1));
  let [saved, started] = [0, 0];

  @Controller()
  class Handler {
    @EventPattern(topic)
    async handle(@Payload() { subject: plant, source, id, type, time, data }: Sent): Promise<void> {
      started ||= performance.now();
      const row = { plant, position: saved + 1, source, id, type, time: new Date(time), data };
      await database.manager.save(EventRow, {
        ...row,
        fingerprint: '',
        origin: 'save',
        receivedAt: new Date(),
      });
      saved++;
    }
  }
  @Module({ controllers: [Handler] })
  class Plain {}

  const app = await NestFactory.createMicroservice<MicroserviceOptions>(Plain, {
    logger: false,
    transport: Transport.KAFKA,
    options: {
      client: { brokers: [rig.broker.address], logLevel: logLevel.NOTHING },
      consumer: { groupId: topic },
      producer: { createPartitioner: Partitioners.DefaultPartitioner },
      subscribe: { fromBeginning: true },
    },
  });
  await app.listen();
  while (saved < count) await sleep(10);
  const rate = (1000 * count) / (performance.now() - started);
  await app.close();
  await database.destroy();
  return rate;
}
