import { get, type IncomingMessage } from 'node:http';
import { createInterface } from 'node:readline';
import { eventually } from '@test/eventually';
import { event, iso, shop } from '@test/plants';
import { runServices, type TestServices } from '@test/services';
import { Streams } from '../apps/api/src/stream/streams';

let services: TestServices;
beforeEach(async () => {
  services = await runServices();
  await services.http.define(shop());
});
afterEach(() => services.stop().catch(() => undefined));

const failures = (count: number, reason = 'x') =>
  Array.from({ length: count }, () =>
    event(iso('05:00'), 'machine.failed', { machine: 'm1', reason }),
  );
const range = (from: number, to: number) =>
  Array.from({ length: to - from + 1 }, (_, index) => from + index);

function open(query = '', headers = {}) {
  return new Promise<IncomingMessage>((resolve) =>
    get(`${services.http.url}/v1/plants/shop/stream${query}`, { headers }, (response) =>
      resolve(response.on('error', () => undefined)),
    ),
  );
}

function linesOf(response: IncomingMessage) {
  const lines: string[] = [];
  createInterface(response)
    .on('line', (line) => lines.push(line))
    .on('error', () => undefined);
  const field = (name: string) =>
    lines
      .filter((line) => line.startsWith(`${name}: `))
      .map((line) => JSON.parse(line.slice(name.length + 2)));
  return { lines, ids: () => field('id'), data: () => field('data') };
}

it('has one message for each new event, in order, however many write', async () => {
  const stream = linesOf(await open());
  await Promise.all(range(1, 8).map(() => services.http.send(failures(300, 'two\n\nlines'))));
  await eventually(() => expect(stream.ids()).toEqual(range(2, 2401)));
  expect(stream.data()[0]).toMatchObject({
    position: 2,
    type: 'machine.failed',
    subject: 'shop',
    data: { reason: 'two\n\nlines' },
  });
});

it('resumes after Last-Event-ID, which outranks the query', async () => {
  await services.http.send(failures(11));
  const [fromStart, resumed] = [
    linesOf(await open('?after=0')),
    linesOf(await open('?after=0', { 'last-event-id': '9' })),
  ];
  await services.http.send(failures(1));
  await eventually(() =>
    expect([fromStart.ids(), resumed.ids()]).toEqual([range(1, 13), range(10, 13)]),
  );
  for (const id of ['14', 'x'])
    expect((await open('', { 'last-event-id': id })).statusCode).toBe(400);
});

it('queues nothing for a client that does not read, serves others meanwhile, and loses nothing', async () => {
  const [stalled, quick] = [await open(), linesOf(await open())];
  for (let batch = 0; batch < 10; batch++)
    await services.http.send(failures(1000, `${batch}`.repeat(2000)));
  await eventually(() => expect(quick.ids()).toHaveLength(10_000));
  const queued = [...services.app.get(Streams)['responses']].map(
    ({ writableLength }) => writableLength,
  );
  expect(Math.max(...queued)).toBeGreaterThan(0);
  expect(Math.max(...queued)).toBeLessThan(3_000_000);
  const late = linesOf(stalled);
  await eventually(() => expect(late.ids()).toEqual(range(2, 10_001)));
});

it('sends heartbeats, and does not hold up a shutdown', async () => {
  const response = await open();
  const stream = linesOf(response);
  await eventually(() => expect(stream.lines).toContain(': heartbeat'));
  await services.stop();
  await eventually(() => expect(response.destroyed).toBe(true));
});
