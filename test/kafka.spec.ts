import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ManualClock } from '@shiftloop/simulation';
import { runJson, scratchDirectory, serve } from '@test/cli';
import { newDatabase } from '@test/database';
import { eventually } from '@test/eventually';
import { produced, ready } from '@test/http';
import { actionsInForce, oneFrame, record, Topics } from '@test/kafka';
import { canRun, CLASS_PATH, fetchJars, KafkaBroker, NO_JAVA } from '@test/kafka-broker';
import { describeUnless } from '@test/optional-suite';
import { line } from '@test/planning';
import { absence, event, iso, ms, order, REACT, reactor, shop, WELD, welder } from '@test/plants';
import { dataPath, NO_DATA, readJson } from '@test/public-data';
import { runServices, type TestServices } from '@test/services';
import { Partitioners } from 'kafkajs';

const { KAFKA_BROKERS } = process.env;
const CODECS = ['gzip', 'snappy', 'lz4', 'zstd'];

describeUnless(
  KAFKA_BROKERS ? undefined : NO_JAVA && `${NO_JAVA}, or KAFKA_BROKERS`,
  'Kafka',
  () => {
    let broker: KafkaBroker | undefined;
    let topics: Topics;
    let services: TestServices | undefined;

    async function start(options = {}) {
      services = await runServices({ kafka: topics.settings, lanes: 1, ...options });
      await ready(services.http);
      return services;
    }

    beforeAll(async () => {
      broker = KAFKA_BROKERS ? undefined : await KafkaBroker.create();
      await broker?.start();
    }, 600_000);
    beforeEach(() => void (topics = new Topics(KAFKA_BROKERS ?? broker!.address)));
    afterEach(() => services?.stop().then(() => (services = undefined)));
    afterAll(() => broker?.destroy());

    it('turns an absence, a breakdown, an order and a certification into a revised plan on the actions topic', async () => {
      const { http, clock } = await start();
      await http.define(
        shop({
          workers: [welder('w1'), { id: 'w2' }],
          materials: [{ id: 'frame', backlog: 4, holdingCost: 0.5 }],
          operations: [{ ...WELD, machines: ['m1', 'm2'] }],
        }),
      );
      const [first] = await topics.readUntil(
        topics.actions,
        (messages) => (expect(messages).toHaveLength(1), messages),
      );
      expect(first).toMatchObject({
        key: 'shop',
        type: 'action.issued',
        data: { worker: 'w1', quantity: 4 },
      });
      const [broken, other] = first.data.machine === 'm1' ? ['m1', 'm2'] : ['m2', 'm1'];

      clock.time = ms('07:00');
      const news = [
        absence('w1', iso('07:00')),
        event(iso('07:00'), 'machine.failed', { machine: broken }),
        order(6, iso('14:00'), {}, iso('07:00')),
        event(iso('07:00'), 'certification.granted', { worker: 'w2', skill: 'welding' }),
      ];
      for (const [index, sent] of news.entries()) {
        await topics.produce(
          [record({ specversion: '1.0', source: 'mes', id: `${index}`, subject: 'shop', ...sent })],
          topics.inputs[index],
        );
      }
      await eventually(async () => expect((await http.get('/plants/shop/state')).position).toBe(6));
      clock.time += 2000;

      const messages = await topics.readUntil(
        topics.actions,
        (all) => (expect(all).toHaveLength(3), all),
      );
      expect(messages[1]).toMatchObject({
        type: 'action.withdrawn',
        revision: 2,
        data: first.data,
      });
      // 10 frames are due, and w1 has made 2.
      expect(actionsInForce(messages).map(line)).toEqual([`w2 07:15-11:15 weld on ${other}`]);
      expect(await http.all('/plants/shop/actions')).toEqual(
        messages.map(({ key: _, ...message }) => message),
      );
    });

    it('answers a breakdown in mid-batch with a recovery schedule', async () => {
      const { http, clock } = await start();
      const batches = [...REACT.batches, { machine: 'r2', hours: 3, max: 20, startCost: 9 }];
      await http.define(
        reactor(
          { machines: [{ id: 'r1' }, { id: 'r2' }], operations: [{ ...REACT, batches }] },
          { backlog: 20 },
        ),
      );
      await topics.readUntil(topics.actions, (messages) =>
        expect(actionsInForce(messages).map(line)).toEqual([
          '06:00-08:00 start-batch 20 react on r1',
        ]),
      );

      clock.time = ms('06:40');
      await topics.produce([record(event(iso('06:40'), 'machine.failed', { machine: 'r1' }))]);
      await eventually(async () =>
        expect((await http.get('/plants/shop/state')).machines[0]).toMatchObject({
          status: 'failed',
          lost: 20,
        }),
      );
      clock.time = ms('07:00');
      await topics.readUntil(topics.actions, (messages) =>
        expect(line(messages.at(-1)?.data)).toBe('07:00-10:00 start-batch 20 react on r2'),
      );
    });

    it('keeps bad records as dead letters and goes on', async () => {
      const { http } = await start();
      await http.define(shop());
      const good = JSON.stringify(oneFrame);
      const binary = {
        ce_specversion: '1.0',
        ce_id: '1',
        ce_source: 'mes',
        ce_type: oneFrame.type,
        ce_subject: 'shop',
      };
      const messages = [
        { key: 'shop', value: good },
        { key: 'shop', value: good.slice(0, 30) },
        { key: 'shop', value: good },
        { key: 'shop', value: null },
        { key: 'shop', value: '' },
        { key: 'shop', value: 'null' },
        { key: null, value: good },
        { key: 'a\0b', value: good },
        { key: 'shop', value: Buffer.from([0xc3, 0x28]) },
        { key: null, value: JSON.stringify({ ...oneFrame, subject: 'shop' }) },
        { key: null, value: JSON.stringify(oneFrame.data), headers: binary },
      ];
      await topics.produce(messages.map((message) => ({ ...message, partition: 0 })));

      await produced(http, 4);
      const letters = await http.all('/dead-letters');
      const reasons = [
        'not valid JSON',
        'empty',
        'empty',
        'not null',
        'no plant is named',
        'NUL',
        'not valid UTF-8',
      ];
      expect(letters.map(({ reason }) => reason)).toEqual(
        reasons.map((reason) => expect.stringContaining(reason)),
      );
      expect(letters[0]).toMatchObject({
        plant: 'shop',
        payload: good.slice(0, 30),
        origin: `kafka:${topics.inputs[0]}/0/1`,
      });
      expect(letters[6]).toMatchObject({ encoding: 'base64', payload: 'wyg=' });
      await topics.readUntil(topics.deadLetters, (published) =>
        expect(published.map(({ id }) => id).sort()).toEqual(letters.map(({ id }) => id).sort()),
      );
    });

    it('applies plain events once when another consumer group reads them again', async () => {
      const { http, url } = await start();
      await topics.produce([record(oneFrame), record(oneFrame), { key: 'shop', value: '{' }]);
      await eventually(async () =>
        expect(await http.all('/plants/shop/anomalies')).toHaveLength(2),
      );
      await http.define(shop());
      await services!.stop();

      const again = await start({
        url,
        kafka: { ...topics.settings, group: `${topics.prefix}-again` },
      });
      await topics.produce([record({ ...oneFrame, data: { operation: 'weld', quantity: 10 } })]);
      await produced(again.http, 12);
      expect(await again.http.all('/dead-letters')).toHaveLength(1);
    });

    async function expectAllCodecs(client: string, produce: (input: string) => void) {
      const { http } = await start();
      // Long enough to span several blocks of each format.
      produce(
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
      it('reads gzip, snappy, lz4 and zstd', async () => {
        await fetchJars();
        const source = join(__dirname, 'kafka', 'Produce.java');
        await expectAllCodecs('java', (input) =>
          execFileSync(
            'java',
            ['-cp', CLASS_PATH, source, topics.brokers, topics.inputs[0]!, ...CODECS],
            { input, stdio: 'pipe' },
          ),
        );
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
                  topics.brokers,
                  '-t',
                  topics.inputs[0]!,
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
      const { http, url } = await start();
      await http.define(shop());
      const producer = topics.client.producer({
        transactionalId: topics.prefix,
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
          topic: topics.inputs[0]!,
          messages: [{ ...record(report), partition: 0, timestamp: `${stamp + quantity * 1000}` }],
        });
        await transaction[end]();
      }
      await producer.disconnect();
      await topics.produce([record(oneFrame, 'another plant')], topics.inputs[1]);
      await eventually(async () =>
        expect(await http.all('/plants/shop/events?type=production.reported')).toHaveLength(3),
      );

      const plantFile = join(scratchDirectory(), 'shop.json');
      writeFileSync(plantFile, JSON.stringify(shop({ materials: [{ id: 'frame', backlog: 50 }] })));
      const replayed = async (...range: string[]) => {
        const { state } = await runJson(
          ['replay', plantFile, '--topic', topics.inputs.join(), ...range],
          { ...topics.env, DATABASE_URL: url },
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
      const admin = topics.client.admin();
      expect(
        await admin.connect().then(() => admin.fetchTopicOffsets(topics.actions)),
      ).toMatchObject([{ high: '0' }, { high: '0' }]);
      await admin.disconnect();
    });

    it('runs as three processes that share only Postgres and Kafka', async () => {
      const env = {
        ...topics.env,
        DATABASE_URL: await newDatabase(),
        SHIFTLOOP_DEBOUNCE_MS: '100',
      };
      const [ingest, controller, api] = await Promise.all(
        ['ingest', 'controller', 'api'].map((role) => serve(['--role', role], env)),
      );
      for (const { http } of [ingest!, controller!, api!]) await ready(http);
      expect((await ingest!.http.request('GET', '/v1/plants')).status).toBe(404);

      await api!.http.define(shop({ start: '2100-01-04T06:00:00Z' }));
      await topics.produce([
        record({ type: 'order.placed', data: order(6, '2100-01-04T14:00:00Z').data }),
      ]);
      await topics.readUntil(topics.actions, (messages) =>
        expect(actionsInForce(messages).map(line)).toEqual(['w1 06:00-09:00 weld']),
      );
      expect((await api!.http.ok('POST', '/plants/shop/plans')).actions).toHaveLength(1);
      for (const service of [ingest!, controller!, api!])
        expect((await service.stop()).status).toBe(0);
    });

    describeUnless(
      NO_DATA,
      'Kafka, with a real log',
      () => {
        it("gives the machine shop's true totals", async () => {
          const expected = readJson(dataPath('machine-shop', 'expected.json'));
          const { http } = await start({
            clock: new ManualClock(Date.parse(expected.at)),
            lanes: 0,
          });
          await http.define(readJson(dataPath('machine-shop', 'plant.json')));
          const lines = readFileSync(dataPath('machine-shop', 'events.jsonl'), 'utf8')
            .trim()
            .split('\n');
          // Spread over topics and partitions, so that they arrive far out of order.
          for (const [index, topic] of topics.inputs.entries()) {
            await topics.produce(
              lines
                .filter((_, nth) => nth % topics.inputs.length === index)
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
  },
);
