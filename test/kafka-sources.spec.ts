import { ManualClock } from '@shiftloop/simulation';
import { runJson, scratchDirectory, serve } from '@test/cli';
import { newDatabase } from '@test/database';
import { eventually } from '@test/eventually';
import { produced } from '@test/http';
import { oneFrame, record } from '@test/kafka';
import { canRun, NO_JAVA, runJava } from '@test/kafka-broker';
import { describeKafka } from '@test/kafka-suite';
import { describeUnless } from '@test/optional-suite';
import { event, iso, shop } from '@test/plants';
import { dataPath, NO_DATA, readJson } from '@test/public-data';
import { Partitioners } from 'kafkajs';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const CODECS = ['gzip', 'snappy', 'lz4', 'zstd'];

describeKafka('Kafka, as other programs write it', (kafka) => {
  async function expectAllCodecs(client: string, produce: (input: string) => unknown) {
    const { http } = await kafka.start();
    // Long enough to span several blocks of each format.
    await produce(
      Array.from(
        { length: 1500 },
        (_, id) => `${JSON.stringify({ ...oneFrame, id: `${id}` })}\n`,
      ).join(''),
    );
    for (const codec of CODECS) {
      await http.define(shop({ id: `${client}-${codec}` }));
      await produced(http, 1500, `${client}-${codec}`);
    }
  }

  describeUnless(NO_JAVA, "Kafka, from Java's producer", () => {
    const produce = (input: string, batches: 'large' | 'single', codecs: string[]) =>
      runJava(
        'Produce',
        [kafka.topics.brokers, kafka.topics.inputs[0]!, batches, ...codecs],
        input,
      );

    it('reads gzip, snappy, lz4 and zstd', () =>
      expectAllCodecs('java', (input) => produce(input, 'large', CODECS)));

    it('stays in its group through a backlog of zstd batches with one record each', async () => {
      const topic = kafka.topics.inputs[0]!;
      await kafka.topics.admin((admin) =>
        admin.createTopics({ topics: [{ topic, numPartitions: 8 }] }),
      );
      await produce(`${JSON.stringify(oneFrame)}\n`.repeat(55_000), 'single', ['zstd']);
      const { http } = await serve([], { ...kafka.topics.env, DATABASE_URL: await newDatabase() });
      const first = await eventually(async () => {
        const members = await kafka.topics.members();
        expect(members).toHaveLength(1);
        return members;
      });
      await http.define(shop({ id: 'java-zstd' }));
      await produced(http, 55_000, 'java-zstd');
      expect(await kafka.topics.members()).toEqual(first);
    });
  });

  describeUnless(
    canRun('kcat', '-V') ? undefined : 'it needs kcat',
    'Kafka, from librdkafka',
    () => {
      it('reads gzip, snappy, lz4 and zstd', () =>
        expectAllCodecs('kcat', (input) => {
          for (const codec of CODECS) {
            execFileSync(
              'kcat',
              [
                '-P',
                '-b',
                kafka.topics.brokers,
                '-t',
                kafka.topics.inputs[0]!,
                '-k',
                `kcat-${codec}`,
                '-X',
                `compression.codec=${codec}`,
                '-X',
                'linger.ms=200',
              ],
              { input },
            );
          }
        }));
    },
  );

  it('replays a range of a topic to its end, past aborted records, and touches nothing live', async () => {
    const { http, url } = await kafka.start();
    await http.define(shop());
    const producer = kafka.topics.client.producer({
      transactionalId: kafka.topics.prefix,
      createPartitioner: Partitioners.DefaultPartitioner,
    });
    await producer.connect();
    // Recent, or the broker's retention may delete them in mid-test.
    const stamp = Date.now() - 60_000;
    for (const [quantity, end] of [
      [1, 'commit'],
      [2, 'commit'],
      [4, 'commit'],
      [8, 'abort'],
    ] as const) {
      const transaction = await producer.transaction();
      const report = event(iso('07:00'), 'production.reported', { operation: 'weld', quantity });
      await transaction.send({
        topic: kafka.topics.inputs[0]!,
        messages: [{ ...record(report), partition: 0, timestamp: `${stamp + quantity * 1000}` }],
      });
      await transaction[end]();
    }
    await producer.disconnect();
    await kafka.topics.produce([record(oneFrame, 'another plant')], kafka.topics.inputs[1]);
    await eventually(async () =>
      expect(await http.all('/plants/shop/events?type=production.reported')).toHaveLength(3),
    );

    const plantFile = join(scratchDirectory(), 'shop.json');
    writeFileSync(plantFile, JSON.stringify(shop({ materials: [{ id: 'frame', backlog: 50 }] })));
    const replayed = async (...range: string[]) => {
      const { state } = await runJson(
        ['replay', plantFile, '--topic', kafka.topics.inputs.join(), ...range],
        { ...kafka.topics.env, DATABASE_URL: url },
      );
      return state.materials[0].produced;
    };
    // Each transaction ends with a marker that takes an offset.
    expect(
      await Promise.all([
        replayed(),
        replayed('--from-offset', '2', '--until-offset', '4'),
        replayed('--records-from', new Date(stamp + 2000).toISOString()),
      ]),
    ).toEqual([7, 2, 6]);
    expect(await http.all('/plants/shop/actions')).toEqual([]);
    const admin = kafka.topics.client.admin();
    expect(
      await admin.connect().then(() => admin.fetchTopicOffsets(kafka.topics.actions)),
    ).toMatchObject([{ high: '0' }, { high: '0' }]);
    await admin.disconnect();
  });

  describeUnless(
    NO_DATA,
    'Kafka, with a real log',
    () => {
      it("gives the machine shop's true totals", async () => {
        const expected = readJson(dataPath('machine-shop', 'expected.json'));
        const { http } = await kafka.start({
          clock: new ManualClock(Date.parse(expected.at)),
          lanes: 0,
        });
        await http.define(readJson(dataPath('machine-shop', 'plant.json')));
        const lines = readFileSync(dataPath('machine-shop', 'events.jsonl'), 'utf8')
          .trim()
          .split('\n');
        // Spread over topics and partitions, so that they arrive far out of order.
        for (const [index, topic] of kafka.topics.inputs.entries()) {
          await kafka.topics.produce(
            lines
              .filter((_, nth) => nth % kafka.topics.inputs.length === index)
              .map((value) => ({ value })),
            topic,
          );
        }

        const state = await eventually(async () => {
          const found = await http.get(`/plants/machine-shop/state?at=${expected.at}`);
          expect(found.position).toBe(lines.length + 1);
          return found;
        });
        const logged = await http.all('/plants/machine-shop/events');
        for (const [type, count] of Object.entries(expected.events))
          expect(logged.filter((one) => one.type === type)).toHaveLength(count as number);
        for (const { id, downtimeHours } of state.machines)
          expect(downtimeHours).toBeCloseTo(expected.downtimeHours[id] ?? 0, 3);
        for (const material of state.materials) {
          expect(material).toMatchObject({
            produced: expected.produced[material.id] ?? 0,
            stock: expected.stock,
            backlog: expected.backlog,
          });
        }
        expect(state.materials.map(({ id }: any) => id)).toEqual(
          expect.arrayContaining(Object.keys(expected.produced)),
        );
        expect([
          await http.all('/plants/machine-shop/anomalies'),
          await http.all('/dead-letters'),
        ]).toEqual([[], []]);
      });
    },
    false,
  );
});
