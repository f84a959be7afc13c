import { incoming, iso } from '@test/plants';
import fc from 'fast-check';
import { binaryAttributes, decodeEvent, splitEvents } from '..';

const DELIVERY = {
  origin: 'test',
  id: 'generated',
  time: 1000,
  plant: 'shop',
  onlyThisPlant: false,
};
const decode = (text: string, more = {}) =>
  decodeEvent({ payload: Buffer.from(text), ...more }, DELIVERY);
const failed = { type: 'machine.failed', data: { machine: 'm1' } };
const counted = (quantity: string) =>
  `{"type":"stock.counted","data":{"material":"a","quantity":${quantity}}}`;

describe('decoding an event', () => {
  it('fills a plain object in from its delivery', () => {
    expect(decode(JSON.stringify(failed))).toMatchObject({
      plant: 'shop',
      event: { source: 'plain', id: 'generated', time: 1000, ...failed },
    });
  });

  it('reads structured, base64 and binary CloudEvents alike', () => {
    const attributes = {
      specversion: '1.0',
      id: '1',
      source: '/mes',
      type: failed.type,
      subject: 'other',
      time: '2026-01-05T07:00:00+01:00',
    };
    const headers = Object.entries(attributes).map(([name, value]): [string, string] => [
      `CE_${name}`,
      value,
    ]);
    const forms = [
      decode(JSON.stringify({ ...attributes, data: failed.data, traceparent: 'x' })),
      decode(JSON.stringify({ ...attributes, data_base64: btoa(JSON.stringify(failed.data)) })),
      decode(JSON.stringify(failed.data), { attributes: binaryAttributes(headers, 'ce_') }),
    ];
    for (const form of forms) {
      expect(form).toMatchObject({
        plant: 'other',
        event: { id: '1', source: '/mes', time: Date.parse(iso('06:00')), ...failed },
      });
    }
    expect(new Set(forms.map((form: any) => form.fingerprint)).size).toBe(1);
  });

  it('keeps no field that it does not know, such as the reason for an absence', () => {
    const data = { absence: 'a', worker: 'w1', from: iso('06:00') };
    const decoded: any = incoming(
      { type: 'absence.reported', data: { ...data, to: null, reason: 'influenza' } },
      '1',
    );
    expect(decoded.event.data).toEqual(data);
  });

  it.each([
    ['{"type":"machine.failed","data":{"mach', 'not valid JSON'],
    ['', 'the message is empty'],
    ['null', 'an event must be a JSON object, not null'],
    [
      '{"type":"machine.faild","data":{}}',
      'unknown event type "machine.faild". Did you mean "machine.failed"?',
    ],
    ['{"type":"constructor","data":{}}', 'unknown event type'],
    ['{"type":"plan.issued","data":{}}', 'only Shiftloop writes plan.issued'],
    ['{"type":"machine.failed"}', 'data is missing'],
    [
      '{"specversion":"1.0","type":"machine.failed","data":{"machine":"m"}}',
      'needs both id and source',
    ],
    [
      '{"type":"machine.failed","data":{"machine":"m","expected_back":"x"}}',
      'Did you mean "expectedBack"?',
    ],
    [
      '{"type":"machine.failed","time":"2026-01-05T06:00:00","data":{"machine":"m"}}',
      'with an offset',
    ],
    ['{"type":"machine.failed","data":{"machine":"a\\u0000"}}', 'NUL or a lone surrogate'],
    ['{"type":"machine.failed","id":"\\ud800","data":{"machine":"a"}}', 'NUL or a lone surrogate'],
    ['{"type":"machine.failed","source":"shiftloop","data":{"machine":"m"}}', 'reserved'],
    [
      '{"type":"event.retracted","data":{"source":"shiftloop","id":"definition-1"}}',
      'cannot be retracted',
    ],
    [
      `{"type":"absence.reported","data":{"absence":"a","worker":"w","from":"${iso('07:00')}","to":"${iso('07:00')}"}}`,
      'data.to must be after data.from',
    ],
    [counted('1e400'), 'not Infinity'],
    [counted('9007199254740993'), 'a number from 0 to 1e12'],
    [counted('"5"'), 'not "5"'],
    [counted('-1'), 'not -1'],
  ])('gives %s a reason', (text, reason) => {
    expect(decode(text)).toMatchObject({ plant: 'shop', reason: expect.stringContaining(reason) });
  });

  it('never throws, and never gives a reason that Postgres could not store', () => {
    const json = fc.jsonValue({ stringUnit: 'binary' });
    const nearlyValid = fc.record({
      type: fc.constant('worker.joined'),
      subject: json,
      data: fc.record({ worker: json, skills: json }),
    });
    const bytes = fc.oneof(
      fc.uint8Array(),
      fc.oneof(json, nearlyValid).map((value) => Buffer.from(JSON.stringify(value))),
    );
    fc.assert(
      fc.property(bytes, (payload) => {
        const decoded: any = decodeEvent({ payload }, DELIVERY);
        expect(decoded.reason ?? JSON.stringify(decoded.event)).not.toMatch(/[\0\p{Surrogate}]/u);
      }),
      { numRuns: 1000 },
    );
  });
});

describe('splitting events', () => {
  const texts = (text: string) =>
    splitEvents(Buffer.from(text)).map(({ payload }) => Buffer.from(payload).toString());

  it('gives back the items of any array', () => {
    fc.assert(
      fc.property(fc.array(fc.jsonValue({ stringUnit: 'binary' })), fc.nat(2), (items, indent) => {
        expect(
          texts(JSON.stringify(items, null, indent)).map((text) =>
            JSON.stringify(JSON.parse(text)),
          ),
        ).toEqual(items.map((item) => JSON.stringify(item)));
      }),
    );
  });

  it('keeps a broken line apart from its neighbours', () => {
    expect(texts('\uFEFF{"a":"é"}\r\n\r\n{"b":\n{"c":3}\n')).toEqual([
      '{"a":"é"}',
      '{"b":',
      '{"c":3}',
    ]);
  });

  it('takes a document over several lines as one, even if it is broken', () => {
    expect(texts('{\n"a": 1\n}')).toHaveLength(1);
    expect(texts('[\n{"a": 1},\n{"b"')).toHaveLength(1);
  });
});
