import { TopicMapping } from '@shiftloop/mapping';
import { MqttPublisher } from '@shiftloop/mqtt';
import { readDocument } from '@shiftloop/plant';
import { ManualClock } from '@shiftloop/simulation';
import { ROOT, run, serve } from '@test/cli';
import { newDatabase, query } from '@test/database';
import { eventually } from '@test/eventually';
import { type Http, produced, ready } from '@test/http';
import { actionsInForce, oneFrame } from '@test/kafka';
import { Mosquitto, MQTT_USER, NO_MOSQUITTO } from '@test/mosquitto';
import { describeUnless } from '@test/optional-suite';
import { line } from '@test/planning';
import { iso, ms, shop } from '@test/plants';
import { runServices } from '@test/services';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';

const EVENTS = 'shiftloop/shop/events';
const EXAMPLE = join(ROOT, 'examples', 'gearworks', 'topic-mapping.yaml');

const frames = (count: number): any[] => Array(count).fill([EVENTS, oneFrame]);
const check = (http: Http, name: string, expected: RegExp) =>
  eventually(async () =>
    expect((await http.request('GET', '/health/ready')).body.checks[name]).toMatch(expected),
  );

describeUnless(NO_MOSQUITTO, 'MQTT', () => {
  let broker: Mosquitto;
  let cleanUps: (() => Promise<unknown>)[] = [];
  afterEach(async () => {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
    cleanUps = [];
  });

  async function startBroker(options?: Parameters<typeof Mosquitto.start>[0]) {
    const own = (broker = await Mosquitto.start(options));
    cleanUps.push(() => own.destroy());
  }

  async function start(options = {}) {
    const services = await runServices({ mqtt: broker.settings, lanes: 1, ...options });
    let stopping: Promise<void> | undefined;
    const stop = () => (stopping ??= services.stop());
    cleanUps.push(stop);
    await ready(services.http);
    return { ...services, stop };
  }

  async function listen(filter: string, options = {}) {
    const { messages, close } = await broker.listen(filter, options);
    cleanUps.push(close);
    return messages;
  }

  it('takes events in each form, and publishes actions and dead letters', async () => {
    await startBroker();
    const plant = 'hall 1/#2';
    const level = 'hall 1%2F%232';
    const [actions, letters] = [
      await listen(`shiftloop/${level}/actions`),
      await listen('shiftloop/+/dead-letters'),
    ];
    const { http } = await start();
    await http.define(shop({ id: plant, materials: [{ id: 'frame', backlog: 7 }] }));
    const topic = `shiftloop/${level}/events`;
    const userProperties = { specversion: '1.0', id: '1', source: 'mes', type: oneFrame.type };
    await broker.publish([
      [topic, '{"cut'],
      [topic, { ...oneFrame, subject: 'shop' }],
      [topic, oneFrame, { qos: 0 }],
      [topic, oneFrame, { qos: 2 }],
      [topic, oneFrame.data, { properties: { userProperties } }],
    ]);
    const path = encodeURIComponent(plant);
    await produced(http, 3, path);
    await http.ok('POST', `/plants/${path}/plans`);
    const { actions: planned } = await http.get(`/plants/${path}/plans/current`);
    expect(planned).not.toEqual([]);
    await eventually(() => expect(actionsInForce(actions).map(line)).toEqual(planned.map(line)));
    await eventually(() =>
      expect(letters).toMatchObject([
        { plant, origin: `mqtt:${topic}`, payload: '{"cut' },
        { plant, reason: expect.stringContaining('but the plant is') },
      ]),
    );
  });

  it('keeps the beginning of a huge message as a dead letter, and reads on', async () => {
    await startBroker();
    const { http, url } = await start();
    await http.define(shop());
    await broker.publish([[EVENTS, 'x'.repeat(17 * 2 ** 20)], ...frames(1)]);
    await produced(http, 1);
    expect(await query(url, 'SELECT length(payload), reason FROM dead_letters')).toEqual([
      { length: 16 * 2 ** 20, reason: 'an event may have at most 1 MiB' },
    ]);
  });

  it('acknowledges after the commit, so a killed process loses nothing and another takes over', async () => {
    await startBroker();
    const env = { DATABASE_URL: await newDatabase(), SHIFTLOOP_MQTT_URL: broker.url };
    const first = await serve(['--role', 'ingest'], env);
    await ready(first.http);
    const { http } = await start({ url: env.DATABASE_URL });
    await http.define(shop());

    const blocker = new Client(env.DATABASE_URL);
    await blocker.connect();
    cleanUps.push(() => blocker.end());
    await blocker.query('BEGIN; LOCK events IN SHARE MODE');
    await broker.publish(frames(1500));
    await eventually(async () =>
      expect(
        await query(
          env.DATABASE_URL,
          `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'relation' AND query ILIKE '%events%'`,
        ),
      ).not.toEqual([]),
    );
    await first.stop('SIGKILL');
    await blocker.query('ROLLBACK');
    await produced(http, 1500);
  });

  it('counts a dated message once, though its acknowledgement is lost, and twins twice', async () => {
    await startBroker();
    const { http, url } = await start();
    await http.define(shop());
    const blocker = new Client(url);
    await blocker.connect();
    cleanUps.push(() => blocker.end());
    const dated: [string, object] = [EVENTS, { ...oneFrame, time: iso('05:59') }];
    await broker.publish([dated]);
    await produced(http, 1);
    await blocker.query('BEGIN; LOCK events IN SHARE MODE');
    await broker.publish([dated]);
    await eventually(async () =>
      expect(
        await query(
          url,
          `SELECT FROM pg_locks WHERE NOT granted AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`,
        ),
      ).not.toEqual([]),
    );
    await broker.stop();
    await check(http, 'mqttOutput', /cannot publish/);
    await blocker.query('ROLLBACK');
    await produced(http, 2);
    await broker.resume();
    await eventually(async () =>
      expect((await http.metrics())['shiftloop_events_total{outcome="duplicate"}']).toBe(1),
    );
    await produced(http, 2);
  });

  it("turns a machine's repeated state into one failure and one repair, across restarts", async () => {
    await startBroker();
    const options = {
      mapping: TopicMapping.parse(readDocument(readFileSync(EXAMPLE))),
      clock: new ManualClock(ms('13:00')),
    };
    const say = (state: string, time: string): any => [
      'factory/shop/PLC-01/state',
      { state, ts: ms(time) / 1000 },
      { retain: true },
    ];
    const count: any = [
      'factory/shop/PLC-01/count',
      { ts: '2026-01-05 06:30', program: 'weld', good: '4' },
      { retain: true },
    ];
    const first = await start(options);
    await first.http.define(shop({ machines: [{ id: 'm1' }, { id: 'lathe-1' }] }));
    await broker.publish([
      say('RUNNING', '06:10'),
      say('FAULT', '07:00'),
      say('FAULT', '07:01'),
      count,
    ]);
    await produced(first.http, 4);
    await first.stop();

    await broker.publish([say('ESTOP', '08:00'), say('WARMING', '08:50'), say('IDLE', '09:00')]);
    const { http } = await start({ ...options, url: first.url });
    await broker.publish([say('RUNNING', '09:01'), ...frames(1)]);
    await produced(http, 5);
    const events = await http.all('/plants/shop/events');
    expect(events.filter(({ type }) => type.startsWith('machine.'))).toHaveLength(2);
    expect((await http.get('/plants/shop/state')).machines[1]).toMatchObject({
      status: 'up',
      downtimeHours: 2,
    });
    expect(await http.all('/dead-letters')).toEqual([]);
  });

  it('gets one copy where filters overlap, now or since an edit, and never reads its own output', async () => {
    await startBroker();
    const event = { ...oneFrame, subject: 'shop' };
    const mappingOf = (...filters: string[]) =>
      TopicMapping.parse({
        rules: filters.map((mqtt, index) => ({ mqtt, when: { value: index }, event })),
      });
    const first = await start({ mapping: mappingOf('a/+/c', 'a/b/+') });
    await first.http.define(shop());
    await broker.publish([
      ['a/x/y', 0],
      ['a/b/c', 0],
    ]);
    await produced(first.http, 1);
    await first.stop();

    const letters = await listen('shiftloop/shop/dead-letters');
    const { http } = await start({ url: first.url, mapping: mappingOf('#') });
    await broker.publish([['a/b/c', 'odd']]);
    await eventually(() => expect(letters).toHaveLength(1));
    await broker.publish([['a/b/c', 0]]);
    await produced(http, 2);
    expect(await http.all('/dead-letters')).toHaveLength(1);
  });

  it.each(['max_packet_size', 'message_size_limit'])(
    'passes over a message beyond %s',
    async (limit) => {
      await startBroker({ settings: [`${limit} 2000`] });
      const letters = await listen('shiftloop/shop/dead-letters');
      const { http } = await start();
      await http.define(shop());
      await http.send(['a', 'b'.repeat(3000), 'c'].map((type) => ({ type })));
      await eventually(async () =>
        expect(await http.metrics()).toMatchObject({
          'shiftloop_outbox_depth{channel="mqttDeadLetters"}': 0,
          'shiftloop_outbox_refused_total{channel="mqttDeadLetters"}': 1,
        }),
      );
      await eventually(() =>
        expect([...new Set(letters.map(({ payload }) => payload))]).toEqual([
          '{"type":"a"}',
          '{"type":"c"}',
        ]),
      );
    },
  );

  it('goes on after refusals, though the broker hangs up after each', async () => {
    // Mosquitto 2.0.11 does so if its queues have no limit.
    await startBroker({ rights: ['topic readwrite shiftloop/shop/actions'] });
    const url = broker.url.replace('mqtt:', 'mqtts:');
    const tls = { ca: readFileSync(broker.file('cert.pem'), 'utf8') };
    const actions = await listen('shiftloop/shop/actions', { url, ...MQTT_USER, ...tls });
    const settings = { ...broker.settings, url, ...MQTT_USER, tls };
    const publisher = new MqttPublisher(settings, 'actions', 'application/json');
    cleanUps.push(() => publisher.close());
    const keys = ['shop', 'forbidden', 'shop', 'forbidden', 'forbidden', 'shop'];
    const refused: number[] = [];
    await publisher.publish(
      keys.map((key, id) => ({ key, id, message: JSON.stringify({ id }) })),
      ({ id }) => refused.push(id),
    );
    expect(refused).toEqual([1, 3, 4]);
    await eventually(() => expect([...new Set(actions.map(({ id }) => id))]).toEqual([0, 2, 5]));
  });

  it('connects with TLS and a password, and says why when it cannot', async () => {
    await startBroker({
      rights: ['topic readwrite shiftloop/+/events', 'topic readwrite shiftloop/shop/actions'],
    });
    const url = broker.url.replace('mqtt:', 'mqtts:');
    const env = {
      DATABASE_URL: await newDatabase(),
      SHIFTLOOP_MQTT_URL: url,
      SHIFTLOOP_MQTT_CA: broker.file('cert.pem'),
      SHIFTLOOP_MQTT_USERNAME: MQTT_USER.username,
      SHIFTLOOP_MQTT_PASSWORD: MQTT_USER.password,
    };
    const failures = {
      SHIFTLOOP_MQTT_PASSWORD: /Not authorized/,
      SHIFTLOOP_MQTT_CA: /self-signed/,
    };
    for (const [name, reason] of Object.entries(failures)) {
      const wrong = await serve(['--role', 'ingest'], { ...env, [name]: '' });
      await check(wrong.http, 'mqttInput', reason);
      expect((await wrong.stop()).status).toBe(0);
    }

    const login = { url, ...MQTT_USER, ca: readFileSync(broker.file('cert.pem')) };
    const actions = await listen('shiftloop/shop/actions', login);
    const { http, stop } = await serve([], env);
    await ready(http);
    const allDay = { shifts: [{ id: 'all', from: '00:00', to: '24:00' }] };
    const hour = new Date().getUTCHours();
    // The broker refuses this plant's actions, which holds up no other's.
    for (const id of ['forbidden', 'shop']) {
      await http.define(
        shop({
          id,
          start: new Date().toISOString(),
          // Where it is about noon, so that the shift has time left.
          timeZone: `Etc/GMT${hour >= 12 ? '+' : ''}${hour - 12}`,
          calendar: allDay,
          control: { roundToMinutes: 0 },
          materials: [{ id: 'frame', backlog: 4 }],
        }),
      );
      await http.ok('POST', `/plants/${id}/plans`);
    }
    await eventually(() => expect(actions).not.toEqual([]));
    await broker.publish(frames(1), login);
    await produced(http, 1);
    const { status, stderr } = await stop();
    expect([status, stderr.includes(MQTT_USER.password)]).toEqual([0, false]);
    expect(stderr).toMatch(/The broker refuses .*Not authorized/);
  });
});

describe('the command line', () => {
  it('shows what a mapping makes of a message', async () => {
    const map = (payload: string) =>
      run(['map', EXAMPLE, 'factory/gearworks/PLC-02/state', payload]);
    expect(JSON.parse((await map('{"state":"FAULT","ts":1767595500,"alarm":17}')).stdout)).toEqual({
      type: 'machine.failed',
      subject: 'gearworks',
      time: '2026-01-05T06:45:00.000Z',
      data: { machine: 'lathe-2', reason: '17' },
    });
    expect(await map('{"state":"FAULT"}')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('the message has no value.ts'),
    });
  });

  it.each([
    [['--mqtt-url', 'broker:1883'], 'must look like mqtt://host:1883'],
    [['--mqtt-url', 'mqtt://127.0.0.1:1', '--mqtt-prefix', 'a/+'], 'with no + or #'],
    [['--topic-mapping', EXAMPLE], 'has rules for MQTT, which need --mqtt-url'],
  ])('refuses %j', async (flags, complaint) => {
    expect((await run(['serve', ...flags])).stderr).toContain(complaint);
  });
});
