import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { inspect } from 'node:util';
import { ApiKeys } from '@shiftloop/store';
import { shop } from '@test/plants';
import { runServices, type TestServices } from '@test/services';
import { stringify } from 'yaml';
import { ApiError, Client, fold, type InputEvent, InvalidInput } from '../libs/library/src/public';

async function all<T>(items: AsyncIterable<T>) {
  const list: T[] = [];
  for await (const item of items) list.push(item);
  return list;
}
const failure = (call: Promise<unknown>) =>
  call.then(
    () => 'no error',
    (error) => error,
  );
const order = (id: string): InputEvent => ({
  id,
  type: 'order.placed',
  data: { order: id, material: 'frame', quantity: 4, due: '2026-01-05T14:00:00Z' },
});

describe('against Shiftloop', () => {
  const ID = 'hall 2/é?#%';
  let services: TestServices;
  let key: string;
  let client: Client;
  beforeAll(async () => {
    services = await runServices({ lanes: 1 });
    ({ key } = await services.app
      .get(ApiKeys)
      .create({ name: 'a', scopes: ['admin'], plants: null }));
    client = new Client(`${services.http.url}/`, { key: `${key}\n` });
  });
  afterAll(() => services.stop());

  it('defines a plant, sends events, pages through them, and follows plans', async () => {
    const plant = shop({ id: ID });
    expect(await client.define(ID, plant)).toEqual({ id: ID, outcome: 'created', position: 1 });
    expect(await client.define(ID, stringify(plant))).toMatchObject({ outcome: 'unchanged' });
    expect(await all(client.plants())).toEqual([
      { id: ID, position: expect.any(Number), defined: true },
    ]);

    const ids = ['a', 'b', 'c', 'd', 'e'];
    const stranger: InputEvent = { type: 'worker.left', data: { worker: 'nobody' } };
    expect(await client.send(ID, new Set([...ids.map(order), stranger]))).toMatchObject({
      accepted: 6,
    });
    expect(await client.send(ID, Buffer.from(`${JSON.stringify(order('a'))}\n{}`))).toEqual({
      accepted: 0,
      duplicates: 1,
      rejected: [{ index: 1, reason: expect.stringContaining('type is missing') }],
      position: expect.any(Number),
    });
    expect(await client.send(ID, [])).toMatchObject({ accepted: 0, rejected: [] });

    const orders = (query: object) => all(client.events(ID, { type: 'order.placed', ...query }));
    const [, second] = await orders({});
    for (const [query, expected] of [
      [{ limit: 2 }, ids],
      [{ limit: 2, order: 'newest' }, ids.toReversed()],
      [{ limit: 1, cursor: `${second!.position}` }, ids.slice(2)],
    ] as const)
      expect((await orders(query)).map(({ data }) => data.order)).toEqual(expected);
    expect(await all(client.anomalies(ID))).toMatchObject([{ event: stranger }]);

    const plan = await client.replan(ID);
    expect(await client.currentPlan(ID)).toEqual(plan);
    expect((await all(client.plans(ID, { limit: 1 }))).at(-1)).toEqual(plan);
    const page = await client.actions(ID);
    expect(page.items.map(({ data }) => data.id)).toContain(plan.actions[0]!.id);
    expect(await client.actions(ID, { cursor: page.resumeCursor })).toEqual({
      items: [],
      nextCursor: null,
      resumeCursor: page.resumeCursor,
    });

    const at = new Date(services.clock.time);
    const definition = await client.request<any>('GET', `/v1/plants/${encodeURIComponent(ID)}`);
    const { state } = fold(definition, await all(client.events(ID)), { at });
    expect(await client.state(ID, { at })).toEqual({ ...state, position: expect.any(Number) });
    expect((await client.state(ID, { position: 1 })).orders).toEqual([]);
  });

  it('throws a problem document as an error', async () => {
    const invalid = await failure(client.define('shop', { ...shop(), timeZone: 'Mars' }));
    expect(invalid).toBeInstanceOf(ApiError);
    expect(invalid).toMatchObject({
      status: 400,
      message: expect.stringContaining('Mars'),
      problem: { title: 'Bad Request', problems: [expect.stringContaining('timeZone')] },
    });
    expect(await failure(all(client.events('nowhere')))).toMatchObject({ status: 404 });
    expect(await failure(all(new Client(services.http.url).plants()))).toMatchObject({
      status: 401,
    });
  });

  it('refuses what would go astray, and shows its key nowhere', async () => {
    const { url } = services.http;
    for (const bad of ['127.0.0.1:3000', `${url}?plant=a`, url.replace('//', '//me:secret@')])
      expect(() => new Client(bad)).toThrow(InvalidInput);
    expect(() => new Client(url, { key: 'a\nb' })).toThrow('characters that no key has');
    for (const call of [client.state('..'), client.state(''), client.request('GET', 'v1/plants')])
      expect(await failure(call)).toBeInstanceOf(InvalidInput);
    expect(inspect(client, { showHidden: true, depth: 9 })).not.toContain(key);
  });
});

describe('against something else', () => {
  async function sendTo(answer: RequestListener) {
    const server = createServer(answer).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const client = new Client(`http://127.0.0.1:${(server.address() as AddressInfo).port}/twin`);
    return failure(client.send('shop', [order('a')])).finally(() => server.close());
  }

  it("a proxy's page, a redirect and a lost connection are errors that say so", async () => {
    expect(
      await sendTo(({ url }, reply) => reply.writeHead(503, { 'retry-after': 7 }).end(url)),
    ).toMatchObject({
      status: 503,
      retryAfterSeconds: 7,
      message: expect.stringContaining('/twin/v1/plants/shop/events'),
    });
    expect(await sendTo((_, reply) => reply.end('<h1>Log in</h1>'))).toBeInstanceOf(ApiError);
    expect(
      await sendTo(({ method }, reply) =>
        reply.writeHead(method === 'GET' ? 200 : 301, { location: '/moved' }).end('{}'),
      ),
    ).toMatchObject({ status: 301, message: expect.stringContaining('redirect to /moved') });
    expect((await sendTo(({ socket }) => socket.destroy())).message).toMatch(
      /^no answer from http:\/\/127.0.0.1:\d+\/twin: other side closed/,
    );
  });
});
