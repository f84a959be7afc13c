import { readFileSync } from 'node:fs';
import { RecordDecoder } from '@shiftloop/ingest';
import { oneFrame } from '@test/kafka';
import { describeUnless } from '@test/optional-suite';
import { order, shop } from '@test/plants';
import { dataPath, NO_DATA, readJson } from '@test/public-data';
import { runServices, type TestServices } from '@test/services';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';

let services: TestServices;
beforeEach(async () => {
  services = await runServices();
  await services.http.define(shop());
});
afterEach(() => services.stop());

it('takes extensions, null attributes and a leap second, and refuses a header that is not UTF-8', async () => {
  const { http } = services;
  const event = {
    ...oneFrame,
    specversion: '1.0',
    source: '/mes',
    id: '1',
    subject: null,
    traceparent: 'x',
    time: '2016-12-31T23:59:60Z',
  };
  expect(await http.send(event)).toMatchObject({ accepted: 1 });
  const headers = {
    'ce-specversion': '1.0',
    'ce-source': '/mes',
    'ce-type': oneFrame.type,
    'ce-id': '%C0%A0',
  };
  expect(
    await http.request('POST', '/v1/plants/shop/events', oneFrame.data, headers),
  ).toMatchObject({ status: 400, body: { detail: expect.stringContaining('ce-id') } });
});

// The conformance scenarios and the JSON Schema of the CloudEvents project.
describeUnless(
  NO_DATA,
  "CloudEvents' own examples",
  () => {
    /** With a type and data that Shiftloop knows in place of theirs. */
    const scenarios = (name: string) =>
      readFileSync(dataPath('cloudevents', name), 'utf8')
        .replaceAll('com.example.someevent', oneFrame.type)
        .replaceAll('"message": "Hello World!"', JSON.stringify(oneFrame.data).slice(1, -1))
        .split(/Scenario.*\n/)
        .slice(1)
        .flatMap((text) => {
          const examples = [...(text.split('Examples:')[1] ?? '| - |').matchAll(/\| (.*?) +\|/g)];
          return examples
            .slice(text.includes('Examples:') ? 1 : 0)
            .map(([, type]) => text.replaceAll('<contentType>', type!));
        });
    const expected = { id: '1234-1234-1234', source: '/mycontext/subcontext', ...oneFrame };

    it('over HTTP are all the same event', async () => {
      const receipts = [];
      for (const text of scenarios('http-protocol-binding.feature')) {
        const [, head = '', body] = /^(.*?)(\{.*)$/s.exec(text.split('"""')[1]!)!;
        const headers = [...head.matchAll(/^ *(ce-\w+|content-type): (.*)$/gim)].map(
          ([, name, value]) => [name!.toLowerCase(), value],
        );
        receipts.push(
          (
            await services.http.request(
              'POST',
              '/v1/plants/shop/events',
              body,
              Object.fromEntries(headers),
            )
          ).body,
        );
      }
      expect(receipts.map(({ accepted, duplicates }) => [accepted, duplicates])).toEqual([
        [1, 0],
        [0, 1],
        [0, 1],
        [0, 1],
      ]);
      expect((await services.http.all('/plants/shop/events'))[1]).toMatchObject({
        ...expected,
        time: '2018-04-05T03:56:24.000Z',
      });
    });

    it('as Kafka records are too', () => {
      const events = scenarios('kafka-protocol-binding.feature').map((text) => {
        const headers = [...text.split('When')[0]!.matchAll(/\| +(\S+) +\| (.*?) +\|/g)].map(
          ([, name, value]) => [name, value] as [string, string],
        );
        const record = {
          topic: 't',
          partition: 0,
          offset: '0',
          timestamp: 1,
          key: Buffer.from('shop'),
          headers,
        };
        const value = Buffer.from(text.split('"""')[1]!);
        return (new RecordDecoder().decode({ ...record, value }, 1)[0] as any).event;
      });
      expect(events).toEqual(
        Array(3).fill({ ...expected, time: Date.parse('2018-04-05T03:56:24Z') }),
      );
    });

    it('describe what Shiftloop sends', async () => {
      await services.http.send(order(4));
      await services.tick(services.clock.time + 5000);
      const fits = addFormats(new Ajv({ strict: false })).compile(
        readJson(dataPath('cloudevents', 'cloudevents.json')),
      );
      const sent = [
        ...(await services.http.all('/plants/shop/actions')),
        ...(await services.http.all('/plants/shop/events')),
      ];
      expect(
        sent.map(
          (event) =>
            fits(event) && Object.keys(event).every((name) => /^[a-z\d]{1,20}$/.test(name)),
        ),
      ).toEqual([true, true, true, true]);
    });
  },
  false,
);
