import { join } from 'node:path';
import { readFileSync } from 'node:fs';
import { parseInstant } from '@shiftloop/plant';
import { runJson, run, scratchDirectory } from '@test/cli';
import { newDatabase, query } from '@test/database';
import { absence, iso, ms, order, shop } from '@test/plants';
import { runServices, type TestServices } from '@test/services';
import fc from 'fast-check';

const ODD = [
  '2026-01-06T06:00:00+20:00',
  '2026-01-05T23:59:60.5Z',
  '2026-01-05T12:30:60-2359',
  '2026-01-05t24:00z',
  '2026-01-05 12:00:00.9999Z',
  '2026-01-05T12:00:00.0500000000Z',
  `2026-01-05T12:00:00.${'1'.repeat(200)}Z`,
];

const twoDigits = (most: number) =>
  fc.oneof(fc.constantFrom(0, most - 1, most), fc.nat(most)).map((n) => `${n}`.padStart(2, '0'));
const joined = (...parts: (fc.Arbitrary<string> | string)[]) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''));
const maybe = (part: fc.Arbitrary<string>) => fc.option(part, { nil: '', freq: 3 });
const fraction = fc.string({ unit: fc.constantFrom(...'00001599'), minLength: 1, maxLength: 14 });

/** It reaches one past each limit, and keeps what Shiftloop accepts. */
const acceptedTime = joined(
  fc
    .date({ min: new Date('1969-12-31'), max: new Date('2200-01-02'), noInvalidDate: true })
    .map((date) => date.toISOString().slice(0, 10)),
  fc.constantFrom('T', 't', ' '),
  twoDigits(25),
  ':',
  twoDigits(60),
  maybe(joined(':', twoDigits(61), maybe(joined('.', fraction)))),
  fc.oneof(
    fc.constantFrom('Z', 'z'),
    joined(fc.constantFrom('+', '-'), twoDigits(24), fc.constantFrom(':', ''), twoDigits(60)),
  ),
).filter((text) => !Number.isNaN(parseInstant(text)));

let services: TestServices;
beforeAll(async () => {
  services = await runServices();
  await services.http.define(shop({ id: 'any' }));
  // The views must not lean on the reader's zone.
  await query(
    services.url,
    `ALTER DATABASE ${services.url.split('/').at(-1)} SET TimeZone = 'America/St_Johns'`,
  );
});
afterAll(() => services.stop());

const eventsAt = (texts: string[], prefix = '') =>
  texts.flatMap((text, index) => {
    const id = `${prefix}${index}`;
    const away = (name: string, from: string, to?: string) => {
      const { type, time, data } = absence('w1', from, to, iso('05:00'));
      return { id: name, type, time, data: { ...data, absence: name } };
    };
    return [
      { ...order(1, text, { order: id }), id },
      away(`from ${id}`, text),
      ...(parseInstant(text) > 0 ? [away(`to ${id}`, '1970-01-01T00:00Z', text)] : []),
    ];
  });

async function expectInViews(url: string, texts: string[], prefix = '') {
  const rows = await query(
    url,
    `SELECT id, (extract(epoch FROM time) * 1000)::float8 AS ms FROM (
       SELECT order_id, due_at FROM reporting.orders
       UNION ALL SELECT absence, coalesce(ends_at, starts_at) FROM reporting.absences) AS times (id, time)`,
  );
  const shown = new Map(rows.map(({ id, ms }) => [id, ms]));
  texts.forEach((text, index) => {
    const [id, time] = [`${prefix}${index}`, parseInstant(text)];
    const found = [shown.get(id), shown.get(`from ${id}`), time && shown.get(`to ${id}`)];
    expect([text, ...found]).toEqual([text, time, time, time]);
  });
}

it('the views show every time that is accepted as the fold reads it', async () => {
  let round = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(acceptedTime, { minLength: 100, maxLength: 100 }), async (texts) => {
      const prefix = `${round++}-`;
      expect((await services.http.send(eventsAt(texts, prefix), 'any')).rejected).toEqual([]);
      await expectInViews(services.url, texts, prefix);
    }),
    { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns! / 10), endOnFailure: true },
  );
});

it('so do the views of plans, which a restored export can fill with any such time', async () => {
  await services.http.define(shop({ id: 'planned' }));
  await services.http.send(order(500), 'planned');
  await services.tick(ms('06:01'));
  const [odd] = ODD;
  await query(
    services.url,
    `UPDATE events SET data = regexp_replace(data::text, '"[-\\d]+T[\\d:.]+Z"', $1, 'g')::json WHERE plant = 'planned' AND type = 'plan.issued'`,
    [`"${odd}"`],
  );
  for (const [view, columns] of Object.entries({
    plans: 'starts_at, ends_at',
    actions: 'starts_at, ends_at',
    planned_orders: 'due_at, expected_at',
    shortfalls: 'starts_at',
    planned_stock: 'ends_at',
  }))
    expect(
      await query(
        services.url,
        `SELECT DISTINCT unnest(ARRAY[${columns}]) AS time FROM reporting.${view} WHERE plant = 'planned'`,
      ),
    ).toEqual([{ time: new Date(parseInstant(odd!)) }]);
});

it('odd times that 0.1.0 stored are shown, folded, exported, restored and known when sent again', async () => {
  const events = eventsAt(ODD);
  await services.http.define(shop());
  await services.http.send(events);
  const url = await newDatabase();
  await query(url, readFileSync(join(__dirname, 'releases', '0.1.0', 'database.sql'), 'utf8'));
  await query(url, 'TRUNCATE api_keys');
  for (const [table, key] of [
    ['plants', 'id'],
    ['events', 'plant'],
  ]) {
    const [{ rows }] = await query(
      services.url,
      `SELECT json_agg(${table})::text AS rows FROM ${table} WHERE ${key} = 'shop'`,
    );
    await query(
      url,
      `INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1)`,
      [rows],
    );
  }
  await expect(query(url, 'TABLE reporting.orders')).rejects.toThrow('out of range');

  const [file, copy] = [join(scratchDirectory(), 'log.ndjson'), await newDatabase()];
  await run(['export', 'shop', '--out', file], { DATABASE_URL: url });
  await runJson(['restore', file], { DATABASE_URL: copy });
  for (const one of [url, copy]) {
    await expectInViews(one, ODD);
    const { http, stop } = await runServices({ url: one });
    const [book, receipt] = [await http.get('/plants/shop/order-book'), await http.send(events)];
    await stop();
    expect(book.orders.map(({ due }: any) => Date.parse(due)).sort()).toEqual(
      ODD.map(parseInstant).sort(),
    );
    expect(receipt).toMatchObject({ duplicates: events.length });
  }
});
