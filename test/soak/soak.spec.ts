import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '@shiftloop/simulation';
import { runJson } from '@test/cli';
import { query } from '@test/database';
import { eventually } from '@test/eventually';
import { NO_JAVA } from '@test/kafka-broker';
import { NO_MOSQUITTO } from '@test/mosquitto';
import { describeUnless } from '@test/optional-suite';
import { POOLER_MISSING } from '@test/pooler';
import { type Evidence, violations } from './checker';
import { Installation } from './installation';
import { soakPlant, Traffic } from './traffic';

// `npm test` has one fault of each kind, and `npm run soak` eight.
const ROUNDS = Number(
  process.env.SOAK_ROUNDS ?? (process.env.npm_lifecycle_event === 'soak' ? 8 : 1),
);
const SEED = Number(process.env.SEED ?? 1);
const PLANTS = Array.from({ length: 20 }, (_, index) => `plant-${index}`);

describeUnless(NO_JAVA ?? NO_MOSQUITTO ?? POOLER_MISSING, 'the soak', () => {
  const installation = new Installation();
  let evidence: Evidence;
  let overMqtt: { messages: any[]; close(): Promise<void> };
  beforeAll(async () => {
    await installation.start();
    overMqtt = await installation.mosquitto.listen('shiftloop/+/actions');
  }, 600_000);
  afterAll(() => Promise.all([overMqtt?.close(), installation.destroy()]));

  it(
    'loses nothing and repeats nothing',
    async () => {
      const { http, topics, mosquitto } = installation;
      const started = Date.now();
      for (const id of PLANTS) await http.define(soakPlant(id));
      const traffic = new Traffic(PLANTS, new Random(SEED, 'traffic'), http, topics, mosquitto);
      const random = new Random(SEED, 'faults');
      const faults = Object.values(installation.faults(random));
      const schedule = Array.from({ length: ROUNDS }, () => faults)
        .flat()
        .map((fault) => ({ fault, rank: random.between(0, 1) }))
        .sort((a, b) => a.rank - b.rank);
      // The next fault does not wait for the services to recover from the last.
      for (const { fault } of schedule) await sleep(random.between(1000, 6000)).then(fault);
      await traffic.stop();

      const { url } = installation.postgres;
      await installation.allReady();
      await eventually(async () => {
        const lags = Object.entries(await installation.ingest.metrics()).filter(([name]) =>
          name.startsWith('shiftloop_kafka_lag'),
        );
        expect(lags.map(([, lag]) => lag)).toEqual(topics.inputs.map(() => 0));
      }, 120_000);
      // MQTT has no lag to ask for, but keeps its order.
      const last = await traffic.sendLast(mosquitto);
      await eventually(
        async () =>
          expect(
            await query(url, `SELECT FROM events WHERE id = '${last.id}' AND source = 'soak'`),
          ).toHaveLength(1),
        120_000,
      );
      await Promise.all(PLANTS.map((plant) => http.ok('POST', `/plants/${plant}/plans`)));
      const at = new Date().toISOString();
      const live = await Promise.all(
        PLANTS.map((plant) => http.get(`/plants/${plant}/state?at=${at}`)),
      );
      const env = { DATABASE_URL: url };
      expect(await runJson(['verify'], env)).toMatchObject({ ok: true });
      await runJson(['rebuild'], env);
      const rebuilt = await Promise.all(
        live.map(({ plant, position }) =>
          http.get(`/plants/${plant}/state?at=${at}&position=${position}`),
        ),
      );
      const states = Object.fromEntries(
        PLANTS.map((plant, index) => [plant, { live: live[index], rebuilt: rebuilt[index] }]),
      );

      // Plans go on with the clock, so the log and the topic agree only between two of them.
      await topics.readUntil(topics.actions, async (overKafka) => {
        const rows = await query(
          url,
          `SELECT plant, position::int, source, id, type, time, data FROM events ORDER BY plant, events.position`,
        );
        const { acknowledged, readings } = traffic;
        const messages = { Kafka: [...overKafka], MQTT: [...overMqtt.messages] };
        evidence = { acknowledged, readings, rows, messages, states };
        expect(violations(evidence)).toEqual([]);
      });
      expect(await http.all('/dead-letters')).toEqual([]);
      expect(installation.crashes).toEqual([]);
      expect(await installation.stopServices()).toEqual([0, 0, 0, 0, 0]);

      const plans = evidence.rows.filter(({ type }) => type === 'plan.issued');
      const { Kafka = [], MQTT = [] } = evidence.messages;
      const distinct = new Set(Kafka.map(({ key, id }) => key + id)).size;
      process.stderr.write(
        `Soak with seed ${SEED}: ${schedule.length} faults in ${Math.round((Date.now() - started) / 1000)} s; ` +
          `${traffic.acknowledged.length} events, ${traffic.readings.length} readings, ${traffic.resends} batches sent again; ` +
          `${plans.length} plans, ${plans.filter(({ data }) => data.status === 'fallback').length} fallbacks; ` +
          `${distinct} actions, ${Kafka.length - distinct} repeats on Kafka and ${MQTT.length - distinct} on MQTT\n`,
      );
    },
    300_000 + ROUNDS * 300_000,
  );

  it('has a checker that notices each kind of damage', () => {
    const { rows, states } = evidence;
    const messages = evidence.messages.MQTT!;
    const [event, plan, failure] = ['production.reported', 'plan.issued', 'machine.failed'].map(
      (type) => rows.find((row) => row.type === type)!,
    );
    const { live } = states[event!.plant]!;
    const damages: [Partial<Evidence>, string][] = [
      [{ rows: rows.filter((row) => row !== event) }, 'each acknowledged event once'],
      [{ rows: [...rows, failure!] }, "the signal's changes"],
      [{ rows: [...rows, plan!] }, 'do not count up'],
      [{ messages: { MQTT: messages.filter(({ id }) => id !== messages[0].id) } }, 'each action'],
      [{ messages: { MQTT: [...messages, { ...messages[0], time: 'other' }] } }, 'a repeat of'],
      [
        { states: { [event!.plant]: { live, rebuilt: { ...live, position: 0 } } } },
        'differs from a rebuild',
      ],
      [
        { states: { [event!.plant]: { live: { materials: [{ produced: 0 }] }, rebuilt: live } } },
        'not counted once',
      ],
    ];
    for (const [damage, complaint] of damages)
      expect(violations({ ...evidence, ...damage }).join()).toContain(complaint);
  });
});
