import { ManualClock } from '@shiftloop/simulation';
import { runJson, scratchDirectory, serve } from '@test/cli';
import { newDatabase } from '@test/database';
import { eventually } from '@test/eventually';
import { type Http, produced, ready } from '@test/http';
import { oneFrame } from '@test/kafka';
import { NO_JAVA, runJava } from '@test/kafka-broker';
import { describeKafka } from '@test/kafka-suite';
import { describeUnless } from '@test/optional-suite';
import { iso, ms, shop } from '@test/plants';
import { Proxy } from '@test/proxy';
import { TestRegistry, withSchemaId } from '@test/schema-registry';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FRAME = JSON.stringify(oneFrame);

const serialized = async (...args: unknown[]) =>
  (
    await runJava(
      'Serialize',
      args.map((arg) => JSON.stringify(arg)),
    )
  )
    .trim()
    .split('\n')
    .map((line) => Buffer.from(line, 'base64'));

const reasons = async (http: Http) => (await http.all('/dead-letters')).map(({ reason }) => reason);

describeKafka('Kafka, with wrapped and foreign records', (kafka) => {
  it('reads JSON behind a schema id without a registry, and names the flag for anything else', async () => {
    const { http } = await kafka.start();
    await http.define(shop());
    const values = [
      withSchemaId(7, Buffer.from([2, 0x61])),
      withSchemaId(100_001, FRAME),
      Buffer.from(FRAME, 'utf16le').swap16(),
    ];
    await kafka.topics.produce(values.map((value) => ({ key: 'shop', value, partition: 0 })));
    await produced(http, 2);
    expect(await reasons(http)).toEqual([expect.stringContaining('--schema-registry')]);
  });

  it('makes no plant of a key in quotes, of a row key or of a binary one', async () => {
    const { http } = await kafka.start();
    await http.define(shop());
    const keys = [
      '{"id":17}',
      Buffer.from([0xff, 1]),
      '"shop"',
      '{"plant":"shop","id":17}',
      withSchemaId(3, '"shop"'),
    ];
    await kafka.topics.produce(keys.map((key) => ({ key, value: FRAME, partition: 0 })));
    await produced(http, 3);
    expect(await reasons(http)).toEqual(Array(2).fill(expect.stringContaining('no plant')));
  });

  it('turns a foreign topic into events by a mapping, live and in a replay', async () => {
    const topic = `${kafka.topics.prefix}.mes`;
    const directory = scratchDirectory();
    const [mapping, plant] = [join(directory, 'mapping.yaml'), join(directory, 'plant.json')];
    writeFileSync(plant, JSON.stringify(shop()));
    writeFileSync(
      mapping,
      `rules:
      - kafka: ${topic}
        when: { value.state: [FAULT] }
        signal: $key
        event: { type: machine.failed, subject: shop, time: $value.at, data: { machine: $key } }
      - kafka: ${topic}
        when: { value.state: [RUN] }
        signal: $key
        event: { type: machine.repaired, subject: shop, time: $value.at, data: { machine: $key } }`,
    );
    const env = { ...kafka.topics.env, SHIFTLOOP_TOPIC_MAPPING: mapping };
    const DATABASE_URL = await newDatabase();
    const live = await serve(['--role', 'ingest,api'], { ...env, DATABASE_URL });
    await ready(live.http);
    await live.http.define(shop());
    const states = ['RUN', 'FAULT', 'FAULT', 'RUN', 'RUN', 'FAULT', 'RUN', 'MELTED'];
    await kafka.topics.produce(
      states.map((state, hour) => ({
        key: 'm1',
        value: JSON.stringify({ state, at: ms('06:00') + hour * 3_600_000 }),
      })),
      topic,
    );
    await eventually(async () =>
      expect(await reasons(live.http)).toEqual([expect.stringContaining('"MELTED"')]),
    );
    await live.stop();

    // A new group reads it all again, and finds nothing new.
    const { http, stop } = await serve(['--role', 'ingest,api'], {
      ...env,
      DATABASE_URL,
      SHIFTLOOP_KAFKA_GROUP: `${kafka.topics.prefix}-again`,
    });
    await eventually(async () =>
      expect((await http.metrics())['shiftloop_events_total{outcome="duplicate"}']).toBe(4),
    );
    const state = await http.get(`/plants/shop/state?at=${encodeURIComponent(iso('13:30'))}`);
    expect(state).toMatchObject({ position: 5, machines: [{ downtimeHours: 3 }, {}] });
    expect(await http.all('/plants/shop/anomalies')).toEqual([]);
    await stop();

    expect(await runJson(['replay', plant, '--topic', topic], env)).toMatchObject({
      events: { accepted: 4 },
    });
  });

  describeUnless(NO_JAVA, 'from Java', () => {
    const start = async (options = {}) => {
      const services = await kafka.start({ clock: new ManualClock(ms('07:00')), ...options });
      await services.http.define(shop());
      return services;
    };

    it('reads the envelopes of Kafka Connect, with its times and decimals', async () => {
      const { http } = await start();
      const [key, ...values] = await serialized();
      await kafka.topics.produce(values.map((value) => ({ key, value })));
      await produced(http, 3.5);
      const [first] = await http.all('/plants/shop/events?type=production.reported');
      expect(first.time).toBe('2026-01-05T04:30:00.000Z');
    });

    describe('through a Schema Registry', () => {
      let registry: TestRegistry;
      beforeAll(async () => void (registry = await TestRegistry.start()), 600_000);
      afterAll(() => registry?.stop());

      const through = (url: string) => ({
        kafka: { ...kafka.topics.settings, registry: { url } },
      });
      const report = {
        type: 'record',
        name: 'Report',
        namespace: 'mes',
        fields: [
          {
            name: 'operation',
            type: { type: 'enum', name: 'Operation', symbols: ['cut', 'weld'] },
          },
          { name: 'quantity', type: 'double' },
          { name: 'worker', type: ['null', 'string'] },
        ],
      };
      const eventOf = (data: unknown) => ({
        type: 'record',
        name: 'Event',
        namespace: 'mes',
        fields: [
          { name: 'type', type: 'string' },
          { name: 'time', type: { type: 'long', logicalType: 'timestamp-micros' } },
          { name: 'data', type: ['null', data] },
        ],
      });
      const datum = (quantity: number, worker: unknown) => ({
        type: 'production.reported',
        time: ms('06:30') * 1000,
        data: { 'mes.Report': { operation: 'weld', quantity, worker } },
      });

      it('reads Avro with a referenced schema, Avro keys and JSON Schema', async () => {
        await registry.register('mes/report', report);
        const references = [{ name: 'mes.Report', subject: 'mes/report', version: 1 }];
        const avro = await registry.register('events-value', eventOf('Report'), { references });
        const keyId = await registry.register('events-key', { type: 'string' });
        const json = await registry.register(
          'json-value',
          { $schema: 'http://json-schema.org/draft-07/schema#', type: 'object' },
          { schemaType: 'JSON' },
        );
        const [plain, named, negative] = await serialized(
          eventOf(report),
          datum(2, null),
          datum(4, { string: 'w1' }),
          datum(-1, null),
        );
        const { http } = await start(through(registry.url));
        const values = [
          withSchemaId(avro, negative!),
          withSchemaId(avro, plain!.subarray(0, -4)),
          withSchemaId(999, plain!),
          withSchemaId(avro, plain!),
          withSchemaId(avro, named!),
          withSchemaId(json, FRAME),
        ];
        const key = withSchemaId(keyId, '\x08shop');
        await kafka.topics.produce(values.map((value) => ({ key, value })));
        await produced(http, 7);
        expect((await http.all('/plants/shop/events?type=production.reported'))[1]).toMatchObject({
          time: new Date(ms('06:30')).toISOString(),
          data: { operation: 'weld', quantity: 4, worker: 'w1' },
        });
        expect(await http.all('/dead-letters')).toMatchObject(
          [
            { reason: /data.quantity/, payload: /"quantity":-1/ },
            { reason: /not Avro of schema \d+/, payload: /./ },
            { reason: /has no schema 999/, payload: /./ },
          ].map(({ reason, payload }) => ({
            reason: expect.stringMatching(reason),
            payload: expect.stringMatching(payload),
          })),
        );
      });

      it('lets records wait while the registry is away, or the URL is not its own', async () => {
        const id = await registry.register('waiting-value', eventOf(report));
        const [value] = await serialized(eventOf(report), datum(2, null));
        const waits = (http: Http, why: string) =>
          eventually(async () =>
            expect((await http.request('GET', '/health/ready')).body.checks.kafkaInput).toContain(
              why,
            ),
          );
        const { origin, port, pathname } = new URL(registry.url);
        const wrong = await start(through(origin));
        await kafka.topics.produce([{ key: 'shop', value: withSchemaId(id, value!) }]);
        await waits(wrong.http, 'answers 404');
        await kafka.stop();

        const proxy = await Proxy.open();
        try {
          const { http, stop } = await serve([], {
            ...kafka.topics.env,
            DATABASE_URL: wrong.url,
            SHIFTLOOP_SCHEMA_REGISTRY: `http://plant:secret@127.0.0.1:${proxy.port}${pathname}`,
          });
          await waits(http, 'Schema Registry cannot be reached');
          proxy.target = Number(port);
          await produced(http, 2);
          expect(await http.all('/dead-letters')).toEqual([]);
          expect((await stop()).stderr).not.toContain('secret');
        } finally {
          proxy.close();
        }
      });
    });
  });
});
