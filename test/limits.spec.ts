import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { deflateRawSync, gzipSync } from 'node:zlib';
import { serve } from '@test/cli';
import { newDatabase } from '@test/database';
import { oneFrame } from '@test/kafka';
import { hardPlant, iso, shop } from '@test/plants';
import { runServices } from '@test/services';
import { followIds } from '@test/stream';

const MIB = 2 ** 20;
const range = (count: number) => [...Array(count).keys()];

/** A workbook with one sheet of the given XML. Readers go by the local headers, so it has no directory. */
function workbook(sheet: string | Buffer) {
  const files = {
    'xl/workbook.xml':
      '<workbook xmlns:r="r"><sheets><sheet name="s" sheetId="1" r:id="rId1"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="rId1" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="worksheets/sheet1.xml"/></Relationships>',
    'xl/worksheets/sheet1.xml': sheet,
  };
  const entries = Object.entries(files).flatMap(([name, content]) => {
    const [header, packed] = [Buffer.alloc(30), deflateRawSync(content)];
    header.writeUInt32LE(0x04034b50, 0);
    header.writeUInt16LE(8, 8);
    header.writeUInt32LE(packed.length, 18);
    header.writeUInt32LE(Buffer.byteLength(content), 22);
    header.writeUInt16LE(name.length, 26);
    return [header, Buffer.from(name), packed];
  });
  return Buffer.concat([...entries, Buffer.from('504b0506'.padEnd(44, '0'), 'hex')]);
}
const sheet = (rows: string, dimension = '') =>
  workbook(`<worksheet>${dimension}<sheetData>${rows}</sheetData></worksheet>`);

describe('a server with 512 MB of heap', () => {
  let server: Awaited<ReturnType<typeof serve>>;
  const send = (route: string, body: string | Buffer, headers = {}) =>
    new Promise<string>((resolve, reject) => {
      const [method, path] = route.split(' ');
      const options = { method, headers, agent: false, signal: AbortSignal.timeout(20_000) };
      // A refusal can come before the body is sent, so only the headers go out if they tell its size.
      const sending = request(
        `${server.http.url}/v1/plants/shop${path}`,
        options,
        async (response) => resolve(`${response.statusCode} ${await text(response)}`),
      ).on('error', reject);
      if ('content-length' in headers) sending.flushHeaders();
      else sending.end(body);
    });
  beforeAll(async () => {
    server = await serve([], {
      DATABASE_URL: await newDatabase(),
      NODE_OPTIONS: '--max-old-space-size=512',
    });
    await server.http.define(shop());
  });

  const [EVENTS, PLANT, IMPORT, WHAT_IF] = [
    'POST /events',
    'PUT ',
    'POST /imports?as=orders',
    'POST /what-if',
  ];
  it.each<[string, string, () => string | Buffer, RegExp, object?]>([
    ['a large body', EVENTS, () => '', /^413.*limit of 64 MiB/, { 'content-length': 65 * MIB }],
    [
      'a body that unpacks too far',
      EVENTS,
      () => gzipSync(Buffer.alloc(500 * MIB, ' ')),
      /^413.*limit of 64 MiB/,
      { 'content-encoding': 'gzip' },
    ],
    ['a long array', EVENTS, () => `[${'1,'.repeat(4e6)}1]`, /^400.*limit of 200000 events/],
    ['many lines', EVENTS, () => '1\n'.repeat(30e6), /^400.*limit of 200000 events/],
    ['many empty lines', EVENTS, () => '\n'.repeat(60e6), /^400.*limit of 200000 events/],
    ['many values', EVENTS, () => `[${'{},'.repeat(20e6)}{}]`, /^400.*limit of 5000000 values/],
    [
      'a deep event',
      EVENTS,
      () => `{"data":${'['.repeat(1e5)}${']'.repeat(1e5)}}`,
      /^200.*limit of 64 levels/,
    ],
    [
      'a large event',
      EVENTS,
      () => JSON.stringify({ ...oneFrame, note: 'x'.repeat(2 * MIB) }),
      /^200.*at most 1 MiB/,
    ],
    ['a deep plant', PLANT, () => '['.repeat(1e6), /^400.*limit of 64 levels/],
    ['deep YAML', PLANT, () => '- '.repeat(1e5), /^400/],
    ['large YAML', PLANT, () => 'a: 1\n'.repeat(1e6), /^400.*must be JSON/],
    [
      'YAML with many keys',
      PLANT,
      () =>
        range(150_000)
          .map((key) => `k${key}: 1`)
          .join('\n'),
      /^400/,
    ],
    [
      'aliases that multiply',
      PLANT,
      () =>
        `a0: &a0 [x]\n${range(30)
          .map((n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}, *a${n}]`)
          .join('\n')}`,
      /^400.*alias/,
    ],
    [
      'a long list of faults',
      PLANT,
      () => JSON.stringify(shop({ calendar: { shifts: Array(2e6).fill({}) } })),
      /^400/,
    ],
    [
      'a deep what-if',
      WHAT_IF,
      () => `{"events":[{"a":${'['.repeat(1e5)}${']'.repeat(1e5)}}]}`,
      /^400.*limit of 64 levels/,
    ],
    [
      'a long what-if',
      WHAT_IF,
      () => JSON.stringify({ events: Array(10_001).fill(oneFrame) }),
      /^400.*at most 10000 events/,
    ],
    [
      'a far what-if',
      WHAT_IF,
      () => '{"events":[],"at":"2199-01-01T00:00:00Z"}',
      /^400.*20 years ahead/,
    ],
    [
      'a long forecast',
      EVENTS,
      () =>
        JSON.stringify({
          type: 'demand.forecast',
          data: { material: 'frame', quantity: 1, from: iso('06:00'), to: '2199-01-01T00:00:00Z' },
        }),
      /^200.*may span at most/,
    ],
    ['a gzip bomb', IMPORT, () => gzipSync(Buffer.alloc(300 * MIB)), /^400.*limit of 256 MiB/],
    [
      'many cells',
      IMPORT,
      () => gzipSync(Buffer.alloc(200 * MIB, '1,1,1\n')),
      /^400.*5000000 cells/,
    ],
    [
      'JSON rows that share no key',
      IMPORT,
      () => JSON.stringify(range(1e5).map((key) => ({ [key]: 1 }))),
      /^400.*5000000 cells/,
    ],
    ['a zip bomb', IMPORT, () => workbook(Buffer.alloc(300 * MIB, ' ')), /^400.*limit of 256 MiB/],
    [
      "a sheet's last cell",
      IMPORT,
      () => sheet('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'),
      /^400.*5000000 cells/,
    ],
    ['a far row', IMPORT, () => sheet('<row r="999999999"></row>'), /^400.*1100000 rows/],
    [
      'a false dimension',
      IMPORT,
      () =>
        sheet(
          '<row r="1"><c r="A1"><v>1</v></c></row><row r="1048576"><c r="XFD1048576"/></row>',
          '<dimension ref="A1:XFD1048576"/>',
        ),
      /^400/,
    ],
  ])('refuses %s, and lives on', async (_name, route, body, answer, headers = {}) => {
    expect((await send(route, body(), headers)).slice(0, 2000)).toMatch(answer);
    expect((await server.http.request('GET', '/health/ready')).status).toBe(200);
  });

  it('takes a gzipped body', async () => {
    expect(
      await send(EVENTS, gzipSync(JSON.stringify(oneFrame)), { 'content-encoding': 'gzip' }),
    ).toMatch(/"accepted":1/);
    expect(await send(EVENTS, 'not gzip', { 'content-encoding': 'gzip' })).toMatch(/^400/);
  });
});

it('refuses requests beyond the rate, and says when to come back', async () => {
  const { http, stop } = await runServices({ rateLimit: 1 });
  const answers = await Promise.all(range(12).map(() => fetch(`${http.url}/v1/plants`)));
  await stop();
  const refused = answers.filter(({ status }) => status === 429);
  expect(refused.map(({ headers }) => headers.has('retry-after'))).toEqual([true, true]);
});

it('refuses the 1,001st stream and the 17th what-if', async () => {
  const { http, stop } = await runServices();
  await http.define(hardPlant('shop', 60));
  const statuses = [];
  while (statuses.length < 1001)
    statuses.push((await followIds(`${http.url}/v1/plants/shop/stream`)).status);
  const first = await Promise.race(
    range(17).map(() => http.request('POST', '/v1/plants/shop/what-if', { events: [] })),
  );
  await stop();
  expect([...statuses.slice(-2), first.status]).toEqual([200, 429, 429]);
});
