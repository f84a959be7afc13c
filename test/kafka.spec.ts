import { serve } from '@test/cli';
import { newDatabase } from '@test/database';
import { eventually } from '@test/eventually';
import { produced, ready } from '@test/http';
import { actionsInForce, oneFrame, record } from '@test/kafka';
import { describeKafka } from '@test/kafka-suite';
import { line } from '@test/planning';
import { absence, event, iso, ms, order, REACT, reactor, shop, WELD, welder } from '@test/plants';

describeKafka('Kafka', (kafka) => {
  it('turns an absence, a breakdown, an order and a certification into a revised plan on the actions topic', async () => {
    const { http, clock } = await kafka.start();
    await http.define(
      shop({
        workers: [welder('w1'), { id: 'w2' }],
        materials: [{ id: 'frame', backlog: 4, holdingCost: 0.5 }],
        operations: [{ ...WELD, machines: ['m1', 'm2'] }],
      }),
    );
    const [first] = await kafka.topics.readUntil(
      kafka.topics.actions,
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
      await kafka.topics.produce(
        [record({ specversion: '1.0', source: 'mes', id: `${index}`, subject: 'shop', ...sent })],
        kafka.topics.inputs[index],
      );
    }
    await eventually(async () => expect((await http.get('/plants/shop/state')).position).toBe(6));
    clock.time += 2000;

    const messages = await kafka.topics.readUntil(
      kafka.topics.actions,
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
    const { http, clock } = await kafka.start();
    const batches = [...REACT.batches, { machine: 'r2', hours: 3, max: 20, startCost: 9 }];
    await http.define(
      reactor(
        { machines: [{ id: 'r1' }, { id: 'r2' }], operations: [{ ...REACT, batches }] },
        { backlog: 20 },
      ),
    );
    await kafka.topics.readUntil(kafka.topics.actions, (messages) =>
      expect(actionsInForce(messages).map(line)).toEqual([
        '06:00-08:00 start-batch 20 react on r1',
      ]),
    );

    clock.time = ms('06:40');
    await kafka.topics.produce([record(event(iso('06:40'), 'machine.failed', { machine: 'r1' }))]);
    await eventually(async () =>
      expect((await http.get('/plants/shop/state')).machines[0]).toMatchObject({
        status: 'failed',
        lost: 20,
      }),
    );
    clock.time = ms('07:00');
    await kafka.topics.readUntil(kafka.topics.actions, (messages) =>
      expect(line(messages.at(-1)?.data)).toBe('07:00-10:00 start-batch 20 react on r2'),
    );
  });

  it('keeps bad records as dead letters and goes on', async () => {
    const { http } = await kafka.start();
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
    await kafka.topics.produce(messages.map((message) => ({ ...message, partition: 0 })));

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
      origin: `kafka:${kafka.topics.inputs[0]}/0/1`,
    });
    expect(letters[6]).toMatchObject({ encoding: 'base64', payload: 'wyg=' });
    await kafka.topics.readUntil(kafka.topics.deadLetters, (published) =>
      expect(published.map(({ id }) => id).sort()).toEqual(letters.map(({ id }) => id).sort()),
    );
  });

  it('applies plain events once when another consumer group reads them again', async () => {
    const { http, url } = await kafka.start();
    await kafka.topics.produce([record(oneFrame), record(oneFrame), { key: 'shop', value: '{' }]);
    await eventually(async () => expect(await http.all('/plants/shop/anomalies')).toHaveLength(2));
    await http.define(shop());
    await kafka.stop();

    const again = await kafka.start({
      url,
      kafka: { ...kafka.topics.settings, group: `${kafka.topics.prefix}-again` },
    });
    await kafka.topics.produce([
      record({ ...oneFrame, data: { operation: 'weld', quantity: 10 } }),
    ]);
    await produced(again.http, 12);
    expect(await again.http.all('/dead-letters')).toHaveLength(1);
  });

  it('runs as three processes that share only Postgres and Kafka', async () => {
    const env = {
      ...kafka.topics.env,
      DATABASE_URL: await newDatabase(),
      SHIFTLOOP_DEBOUNCE_MS: '100',
    };
    const [ingest, controller, api] = await Promise.all(
      ['ingest', 'controller', 'api'].map((role) => serve(['--role', role], env)),
    );
    for (const { http } of [ingest!, controller!, api!]) await ready(http);
    expect((await ingest!.http.request('GET', '/v1/plants')).status).toBe(404);

    await api!.http.define(shop({ start: '2100-01-04T06:00:00Z' }));
    await kafka.topics.produce([
      record({ type: 'order.placed', data: order(6, '2100-01-04T14:00:00Z').data }),
    ]);
    await kafka.topics.readUntil(kafka.topics.actions, (messages) =>
      expect(actionsInForce(messages).map(line)).toEqual(['w1 06:00-09:00 weld']),
    );
    expect((await api!.http.ok('POST', '/plants/shop/plans')).actions).toHaveLength(1);
    for (const service of [ingest!, controller!, api!])
      expect((await service.stop()).status).toBe(0);
  });
});
