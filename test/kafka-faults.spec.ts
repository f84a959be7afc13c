import { EmbeddedPostgres, freePort } from '@shiftloop/store';
import { scratchDirectory, serve } from '@test/cli';
import { newDatabase } from '@test/database';
import { eventually } from '@test/eventually';
import { produced, ready } from '@test/http';
import { actionsInForce, oneFrame, record } from '@test/kafka';
import { SASL_USER } from '@test/kafka-broker';
import { describeKafka } from '@test/kafka-suite';
import { line } from '@test/planning';
import { event, hardPlant, iso, shop } from '@test/plants';
import { runServices } from '@test/services';
import { CompressionTypes, Partitioners } from 'kafkajs';
import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

describeKafka(
  'Kafka, secured or failing',
  (kafka) => {
    const frames = (count: number) => Array(count).fill({ ...record(oneFrame), partition: 0 });
    const producer = async (transactionalId?: string) => {
      const made = kafka.topics.client.producer({
        transactionalId,
        createPartitioner: Partitioners.DefaultPartitioner,
      });
      return made.connect().then(() => made);
    };

    it('gives the same state if a repair comes before its failure, on another partition', async () => {
      const { http, clock } = await kafka.start();
      await http.define(shop());
      const send = (type: string, time: string, partition: number) =>
        kafka.topics.produce([{ ...record(event(iso(time), type, { machine: 'm1' })), partition }]);
      clock.time += 6 * 3_600_000;
      await send('machine.repaired', '10:00', 0);
      await eventually(async () =>
        expect(await http.all('/plants/shop/anomalies')).toHaveLength(1),
      );
      await send('machine.failed', '07:00', 1);
      await eventually(async () => expect(await http.all('/plants/shop/anomalies')).toEqual([]));
      expect((await http.get('/plants/shop/state')).machines[0]).toMatchObject({
        status: 'up',
        downtimeHours: 3,
      });
      expect((await http.get('/plants/shop/events?type=machine.failed')).items[0].origin).toBe(
        `kafka:${kafka.topics.inputs[0]}/1/0`,
      );
    });

    it('leaves out aborted records, however transactions interleave, and its lag returns to 0', async () => {
      const topic = kafka.topics.inputs[0]!;
      await kafka.topics.admin((admin) => admin.createTopics({ topics: [{ topic }] }));
      const producers = await Promise.all(
        ['a', 'b', 'c'].map((name) => producer(kafka.topics.prefix + name)),
      );
      const [outer, inner, kept] = await Promise.all(producers.map((one) => one.transaction()));
      // The last record's key is that of an abort marker.
      await outer!.send({
        topic,
        messages: [...frames(2), { ...frames(1)[0], key: Buffer.alloc(4) }],
      });
      await kept!.send({ topic, messages: frames(3) });
      await inner!.send({ topic, messages: frames(5) });
      await inner!.abort();
      await kept!.commit();
      await outer!.send({ topic, messages: frames(7) });
      await outer!.abort();
      await Promise.all(producers.map((one) => one.disconnect()));

      const { http } = await kafka.start();
      await http.define(shop());
      await eventually(async () =>
        expect(await http.metrics()).toHaveProperty([`shiftloop_kafka_lag{topic="${topic}"}`], 0),
      );
      await produced(http, 3);
      expect(await http.all('/dead-letters')).toEqual([]);
    });

    it('counts the records behind an open transaction as lag', async () => {
      const { http } = await kafka.start();
      const topic = kafka.topics.inputs[0]!;
      const one = await producer(kafka.topics.prefix);
      const open = await one.transaction();
      await open.send({ topic, messages: frames(2) });
      await kafka.topics.produce(frames(5));
      const lag = (records: number) =>
        eventually(async () =>
          expect((await http.metrics())[`shiftloop_kafka_lag{topic="${topic}"}`]).toBe(records),
        );
      await lag(7).finally(() => open.commit().then(() => one.disconnect()));
      await lag(0);
    });

    it('keeps a batch that was damaged on the disk as a dead letter, and reads on', async () => {
      const topic = kafka.topics.inputs[0]!;
      await kafka.topics.admin((admin) => admin.createTopics({ topics: [{ topic }] }));
      for (const count of [1, 2, 4]) await kafka.topics.produce(frames(count));
      // One quantity in the second batch becomes 9, which is still a good event.
      const file = kafka.broker!.segmentOf(topic, 0);
      const log = readFileSync(file);
      const quantity = '"quantity":';
      log.write('9', log.indexOf(quantity, log.indexOf(quantity) + 1) + quantity.length);
      writeFileSync(file, log, { flag: 'r+' });

      const { http } = await kafka.start();
      await http.define(shop());
      await produced(http, 5);
      expect(await http.all('/dead-letters')).toMatchObject([
        { reason: expect.stringMatching(/offsets 1 to 2 .* checksum/) },
      ]);
    });

    const createTopic = (topic: string, name: string, value: string) =>
      kafka.topics.admin((admin) =>
        admin.createTopics({
          topics: [{ topic, numPartitions: 1, configEntries: [{ name, value }] }],
        }),
      );

    it('publishes a dead letter that names no plant to a compacted topic', async () => {
      await createTopic(kafka.topics.deadLetters, 'cleanup.policy', 'compact');
      await kafka.start();
      await kafka.topics.produce([
        { value: 'nameless', partition: 0 },
        { key: 'shop', value: 'named', partition: 0 },
      ]);
      await kafka.topics.readUntil(kafka.topics.deadLetters, (letters) =>
        expect(letters.map(({ key, payload }) => [key, payload])).toEqual([
          ['', 'nameless'],
          ['shop', 'named'],
        ]),
      );
    });

    it('passes over a message that the broker refuses, and sends the rest in order', async () => {
      await createTopic(kafka.topics.deadLetters, 'max.message.bytes', '2000');
      const { http } = await kafka.start();
      const values = [...'abcdefghijklmnop'].map((letter) =>
        letter.repeat(letter === 'f' ? 5000 : 1),
      );
      await kafka.topics.produce(values.map((value) => ({ key: 'shop', value, partition: 0 })));
      await kafka.topics.readUntil(kafka.topics.deadLetters, (letters) =>
        expect(letters.map(({ payload }) => payload).join('')).toBe('abcdeghijklmnop'),
      );
      await eventually(async () =>
        expect(await http.metrics()).toMatchObject({
          'shiftloop_outbox_depth{channel="deadLetters"}': 0,
          'shiftloop_outbox_refused_total{channel="deadLetters"}': 1,
        }),
      );
      expect(await http.all('/dead-letters')).toHaveLength(values.length);
    });

    it('sends actions while the dead-letter topic cannot be had', async () => {
      // Kafka creates no topic whose name differs from another's only in "." and "_".
      await createTopic(kafka.topics.deadLetters.replace('.', '_'), 'retention.ms', '-1');
      const { http, stop } = await runServices({ kafka: kafka.topics.settings, lanes: 1 });
      try {
        await http.define(shop({ materials: [{ id: 'frame', backlog: 4 }] }));
        await http.send({ type: 'unknown' });
        await http.ok('POST', '/plants/shop/plans');
        await kafka.topics.readUntil(kafka.topics.actions, (messages) =>
          expect(actionsInForce(messages).map(line)).toEqual(['w1 06:00-08:00 weld']),
        );
        expect((await http.request('GET', '/health/ready')).body.checks.kafkaOutput).toContain(
          kafka.topics.deadLetters,
        );
      } finally {
        await stop();
      }
    });

    it('reads what is left when retention has passed its offset, and reports the gap', async () => {
      const { http, url } = await kafka.start();
      await http.define(shop());
      await kafka.topics.produce(frames(2));
      await produced(http, 2);
      await kafka.stop();
      await kafka.topics.produce(frames(8));
      await kafka.topics.admin(async (admin) => {
        const topic = kafka.topics.inputs[0]!;
        // kafkajs deletes only from a topic that it has looked up.
        await admin.fetchTopicOffsets(topic);
        await admin.deleteTopicRecords({ topic, partitions: [{ partition: 0, offset: '6' }] });
      });
      const again = await kafka.start({ url });
      await produced(again.http, 6);
      expect((await again.http.metrics()).shiftloop_kafka_gaps_total).toBe(1);
    });

    it('does not take the reused offsets of a recreated topic for duplicates', async () => {
      const { http } = await kafka.start();
      await http.define(shop());
      await kafka.topics.produce(frames(3));
      await produced(http, 3);
      const topic = kafka.topics.inputs[0]!;
      await kafka.topics.admin(async (admin) => {
        await admin.deleteTopics({ topics: [topic] });
        await eventually(() => admin.createTopics({ topics: [{ topic }] }));
      });
      await eventually(() => kafka.topics.produce(frames(5)));
      await produced(http, 8);
    });

    it('keeps a batch that unpacks beyond the limit as a dead letter, and reads on', async () => {
      const { http } = await kafka.start();
      await http.define(shop());
      const one = await producer();
      const messages = [{ partition: 0, value: Buffer.alloc(70 * 2 ** 20) }];
      await one.send({
        topic: kafka.topics.inputs[0]!,
        compression: CompressionTypes.GZIP,
        messages,
      });
      await one.disconnect();
      await kafka.topics.produce(frames(1));
      await produced(http, 1);
      expect(await http.all('/dead-letters')).toMatchObject([
        { reason: expect.stringContaining('limit of 64 MiB') },
      ]);
    });

    it('stays in its group, answers and plans others through solves that outlast the session', async () => {
      const { http } = await kafka.start();
      const before = await kafka.topics.members();
      await http.define(hardPlant('hard', 36));
      await sleep(19_000);
      await http.define(shop());
      await kafka.topics.produce(frames(1));
      await produced(http, 1);
      await http.ok('POST', '/plants/shop/plans');
      expect(await http.all('/plants/hard/plans')).toEqual([]);
      await eventually(async () => expect(await http.all('/plants/hard/plans')).toHaveLength(1));
      expect(await kafka.topics.members()).toEqual(before);
    });

    it('lets events wait while Postgres is down', async () => {
      const [directory, port] = [scratchDirectory(), await freePort()];
      let postgres = await EmbeddedPostgres.start(directory, { port });
      try {
        const { http } = await kafka.start({ url: postgres.url });
        await http.define(shop());
        await postgres.stop();
        await kafka.topics.produce([record(oneFrame), record(oneFrame)]);
        await eventually(async () =>
          expect((await http.request('GET', '/health/ready')).body.checks.kafkaInput).toContain(
            'records wait',
          ),
        );
        expect((await http.request('POST', '/v1/plants/shop/events', oneFrame)).status).toBe(503);

        postgres = await EmbeddedPostgres.start(directory, { port });
        await produced(http, 2);
        expect(await http.all('/dead-letters')).toEqual([]);
      } finally {
        await postgres.stop();
      }
    });

    const secured = (mechanism: string, password: string) => ({
      ...kafka.topics.env,
      KAFKA_BROKERS: kafka.broker!.secureAddress,
      SHIFTLOOP_KAFKA_CA: kafka.broker!.caFile,
      SHIFTLOOP_KAFKA_SASL: mechanism,
      SHIFTLOOP_KAFKA_USERNAME: SASL_USER.username,
      SHIFTLOOP_KAFKA_PASSWORD: password,
    });

    it.each(['plain', 'scram-sha-512'])('connects with TLS and SASL %s', async (mechanism) => {
      const { http, stop } = await serve([], {
        ...secured(mechanism, SASL_USER.password),
        DATABASE_URL: await newDatabase(),
      });
      await ready(http);
      await http.define(shop());
      await kafka.topics.produce([record(oneFrame)]);
      await produced(http, 1);
      await stop();
    });

    it('is not ready with a wrong password, and says why', async () => {
      const { http, stop } = await serve([], {
        ...secured('plain', 'mistyped'),
        DATABASE_URL: await newDatabase(),
      });
      await eventually(async () =>
        expect((await http.request('GET', '/health/ready')).body.checks.kafkaInput).toMatch(
          /authentication failed/i,
        ),
      );
      expect((await stop()).stderr).not.toContain('mistyped');
    });

    it('recovers from an outage of the broker, and then sends the actions that waited', async () => {
      const { http } = await kafka.start();
      await kafka.broker!.stop();
      await ready(http, 503);
      await http.define(shop({ materials: [{ id: 'frame', backlog: 4 }] }));
      await http.ok('POST', '/plants/shop/plans');

      await kafka.broker!.start();
      await ready(http);
      await kafka.topics.readUntil(kafka.topics.actions, (messages) =>
        expect(actionsInForce(messages).map(line)).toEqual(['w1 06:00-08:00 weld']),
      );
      await kafka.topics.produce([record(oneFrame)]);
      await produced(http, 1);
    });

    it('starts without a broker, recovers unaided, and then has nothing to say while idle', async () => {
      await kafka.broker!.stop();
      const { http, output, stop } = await serve([], {
        ...kafka.topics.env,
        DATABASE_URL: await newDatabase(),
      });
      await ready(http, 503);
      await kafka.broker!.start();
      await ready(http);
      const { length } = output.stderr;
      await sleep(11_000);
      expect(output.stderr.slice(length)).toBe('');
      expect((await stop()).status).toBe(0);
    });
  },
  { own: true },
);
