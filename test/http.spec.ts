import { event, iso, ms, order, shop } from '@test/plants';
import { runServices, type TestServices } from '@test/services';
import { stringify } from 'yaml';

let services: TestServices;
let http: TestServices['http'];

beforeEach(async () => {
  services = await runServices();
  ({ http } = services);
  await http.define(shop());
});
afterEach(() => services.stop());

const made = (quantity: number, more = {}) => ({
  type: 'production.reported',
  data: { operation: 'weld', quantity },
  ...more,
});
const produced = async (query = '') =>
  (await http.get(`/plants/shop/state${query}`)).materials[0].produced;

describe('defining a plant', () => {
  it('takes YAML, stores nothing for the same plant again, and keeps history over a change', async () => {
    const put = (plant: object) =>
      http.request('PUT', '/v1/plants/shop', stringify(plant), {
        'content-type': 'application/yaml',
      });
    await http.send(made(3));
    expect((await put(shop())).body).toEqual({ id: 'shop', outcome: 'unchanged', position: 2 });
    expect((await put(shop({ machines: [{ id: 'm9' }] }))).body).toEqual({
      id: 'shop',
      outcome: 'changed',
      position: 3,
    });
    expect(await http.get('/plants/shop/state')).toMatchObject({
      machines: [{ id: 'm9' }],
      materials: [{ produced: 3 }],
    });
    expect((await http.get('/plants/shop')).machines).toEqual([{ id: 'm9' }]);
  });

  it('takes any text as its id', async () => {
    const id = "Werk 1/ü'; --🔧";
    expect(
      (await http.request('PUT', `/v1/plants/${encodeURIComponent(id)}`, shop({ id }))).status,
    ).toBe(201);
    expect((await http.get(`/plants/${encodeURIComponent(id)}/state`)).plant).toBe(id);
  });
});

describe('sending events', () => {
  it('takes one, an array, NDJSON and binary mode', async () => {
    await http.send(made(1));
    await http.send([made(2), made(4)]);
    await http.send(`${JSON.stringify(made(8))}\r\n${JSON.stringify(made(16))}\n`);
    const headers = {
      'ce-specversion': '1.0',
      'ce-id': 'caf%C3%A9 100%',
      'ce-source': '"/mes"',
      'ce-type': 'production.reported',
    };
    expect(
      (await http.request('POST', '/v1/plants/shop/events', made(32).data, headers)).body,
    ).toEqual({ accepted: 1, duplicates: 0, rejected: [], position: 7 });
    expect(await produced()).toBe(63);
    expect((await http.get('/plants/shop/events?order=newest&limit=1')).items).toMatchObject([
      { id: 'café 100%', source: '/mes', position: 7 },
    ]);
  });

  it('knows a resend with its keys in another order, and reports other content as a conflict', async () => {
    await http.send(made(1, { id: 'a' }));
    services.clock.time += 5000;
    const receipt = await http.send([
      { data: { quantity: 1, operation: 'weld' }, id: 'a', type: 'production.reported' },
      made(2, { id: 'a' }),
      made(4, { id: 'b' }),
      made(4, { id: 'b' }),
    ]);
    expect(receipt).toEqual({
      accepted: 1,
      duplicates: 2,
      rejected: [{ index: 1, reason: expect.stringContaining('conflict') }],
      position: 3,
    });
    expect(await http.all('/dead-letters?plant=shop')).toMatchObject([
      { payload: JSON.stringify(made(2, { id: 'a' })) },
    ]);
    expect(await produced()).toBe(5);
  });

  it('applies the neighbours of a NUL or a lone surrogate, and keeps emoji', async () => {
    const batch = [
      made(1, { id: '🔧' }),
      made(1, { id: 'a\0' }),
      made(1, { source: '\ud800' }),
      made(1, { subject: 'other' }),
      made(2, { 'key\0': 1 }),
    ];
    expect((await http.send(batch)).rejected.map(({ index }: any) => index)).toEqual([1, 2, 3]);
    expect(await produced()).toBe(3);
    expect((await http.all('/dead-letters')).map(({ payload }) => JSON.parse(payload))).toEqual(
      batch.slice(1, 4),
    );
    expect((await http.all('/plants/shop/events'))[1].id).toBe('🔧');
  });

  it('stores 100,000 at once', async () => {
    expect(await http.send(Array(100_000).fill(made(1)))).toMatchObject({
      accepted: 100_000,
      position: 100_001,
    });
    expect(await produced()).toBe(100_000);
  });
});

describe('reading', () => {
  it('gives the state at a past time or position, with late events and retractions', async () => {
    services.clock.time = ms('12:00');
    await http.send([
      made(1, { id: 'a', time: iso('09:00') }),
      made(2, { time: iso('07:00') }),
      { type: 'event.retracted', data: { source: 'plain', id: 'a' } },
    ]);
    expect(await produced()).toBe(2);
    expect(await produced('?position=3')).toBe(3);
    expect(await produced('?position=3&at=2026-01-05T09:00:00+01:00')).toBe(2);
    expect(await produced(`?at=${iso('06:59')}`)).toBe(0);
  });

  it('includes an event from a clock that is a little ahead, and lists one that is far ahead', async () => {
    await http.send([
      made(1, { time: '2026-01-05T06:00:20Z' }),
      made(2, { time: iso('06:00', 6) }),
    ]);
    expect(await produced()).toBe(1);
    expect(await http.all('/plants/shop/anomalies')).toMatchObject([
      { position: 3, kind: 'waiting', reason: expect.stringContaining('future') },
    ]);
  });

  it('lists an anomaly until the missing fact arrives', async () => {
    await http.send([
      event(iso('05:00'), 'machine.repaired', { machine: 'm1' }),
      { type: 'event.retracted', data: { source: 'plain', id: 'later' } },
    ]);
    expect(await http.all('/plants/shop/anomalies', 1)).toMatchObject([
      { event: { type: 'machine.repaired' } },
      { reason: 'unknown event "later" from "plain"' },
    ]);
    await http.send([
      event(iso('04:00'), 'machine.failed', { machine: 'm1' }),
      made(1, { id: 'later' }),
    ]);
    expect(await http.all('/plants/shop/anomalies')).toEqual([]);
  });

  it('pages in order across positions 9, 10 and 999, 1000', async () => {
    await http.send(Array(1004).fill(made(1)));
    const positions = Array.from({ length: 1005 }, (_, index) => index + 1);
    expect((await http.all('/plants/shop/events', 9)).map(({ position }) => position)).toEqual(
      positions,
    );
    expect(
      (await http.all('/plants/shop/events?order=newest', 333)).map(({ position }) => position),
    ).toEqual(positions.toReversed());
  });

  it('pages actions within a plan, and resumes after the last one', async () => {
    await http.define(
      shop({ workers: ['a', 'b', 'c'].map((id) => ({ id, skills: { welding: 1 } })) }),
    );
    await http.send(order(48));
    await services.tick();
    expect(await http.all('/plants/shop/actions', 2)).toHaveLength(3);
    const { resumeCursor } = await http.get('/plants/shop/actions');
    await http.send({ type: 'worker.left', data: { worker: 'b' } });
    await services.tick(ms('07:00'));
    expect((await http.get(`/plants/shop/actions?cursor=${resumeCursor}`)).items).toMatchObject([
      { type: 'action.withdrawn', data: { worker: 'b' } },
    ]);
  });
});

describe('an error', () => {
  it.each([
    ['GET', '/v1/plants/none/state', undefined, 404, 'plant "none" is not defined'],
    ['GET', '/v1/plants/a%00b/events', undefined, 404, 'is not defined'],
    ['GET', '/v1/plants/%E0%A4/state', undefined, 400, 'not a valid url'],
    ['POST', '/v1/plants/none/events', made(1), 404, 'is not defined'],
    ['POST', '/v1/plants/shop/events', '', 400, 'no body'],
    ['GET', '/v1/plants/shop/plans/current', undefined, 404, 'no plan yet'],
    ['GET', '/v1/plants/shop/state?at=yesterday', undefined, 400, 'query.at must be a time'],
    [
      'GET',
      '/v1/plants/shop/state?at=2199-01-01T00:00:00Z',
      undefined,
      400,
      'more than 20 years ahead',
    ],
    ['GET', '/v1/plants/shop/state?position=9', undefined, 400, 'position must be from'],
    ['GET', '/v1/plants/shop/events?limit=0', undefined, 400, 'query.limit'],
    ['GET', '/v1/plants/shop/events?cursor=x', undefined, 400, 'not a cursor'],
    ['PUT', '/v1/plants/other', shop(), 400, 'the address names "other"'],
    ['PUT', '/v1/plants/shop', shop({ machine: [] }), 400, 'Did you mean "machines"?'],
    ['GET', '/v1/nothing', undefined, 404, 'Cannot GET'],
  ])('of %s %s is a problem document', async (method, path, body, status, detail) => {
    expect(await http.request(method, path, body)).toMatchObject({
      status,
      type: expect.stringContaining('application/problem+json'),
      body: { status, title: expect.any(String), detail: expect.stringContaining(detail) },
    });
  });
});

describe('the OpenAPI document', () => {
  it('describes the routes and event types, and each reference resolves', async () => {
    const { body: document } = await http.request('GET', '/docs/openapi.json');
    expect(
      document.paths['/v1/plants/{id}/state'].get.parameters.map(({ name }: any) => name).sort(),
    ).toEqual(['at', 'id', 'position']);
    expect(document.components.schemas.AbsenceReported.required).toEqual([
      'absence',
      'worker',
      'from',
    ]);
    const references = [
      ...JSON.stringify(document).matchAll(/"#\/components\/schemas\/(\w+)"/g),
    ].map(([, name]) => name);
    expect(Object.keys(document.components.schemas).sort()).toEqual(
      [...new Set(references)].sort(),
    );
    expect(await (await fetch(`${http.url}/docs`)).text()).toContain('swagger-ui');
  });
});
