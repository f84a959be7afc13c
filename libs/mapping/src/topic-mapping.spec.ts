import fc from 'fast-check';
import { isReading, spansOf, withoutRepeats } from './signals';
import { TopicMapping } from './topic-mapping';

const NOON = Date.parse('2026-01-05T12:00:00Z');
const failed = (data = {}, head = {}) => ({
  type: 'machine.failed',
  subject: 'shop',
  ...head,
  data: { machine: '$machine', ...data },
});
const rule = (more = {}) => ({ mqtt: 'f/+machine/#', event: failed(), ...more });

function decode(file: object, value: unknown, { topic = 'f/m1/state', id = 'one' } = {}): any[] {
  const payload = Buffer.from(typeof value === 'string' ? value : JSON.stringify(value));
  return TopicMapping.parse(file).decode(
    { transport: 'mqtt', topic, headers: [['line', '7']], payload },
    { origin: 'test', id, time: NOON, onlyThisPlant: false },
  );
}

describe('a template', () => {
  const reasonOf = (reason: string, value: unknown) => {
    const file = {
      tables: { alarms: { 17: 'jam' } },
      rules: [rule({ event: failed({ reason }) })],
    };
    const [incoming] = decode(file, value);
    return incoming.reason ?? incoming.event.data.reason;
  };

  it.each([
    ['$value', ' FAULT\r\n', 'FAULT'],
    ['$value.codes.1', { codes: [4, 5] }, '5'],
    ['line $header.line: $value.a.', { a: true }, 'line 7: true.'],
    ['${value.Alarm text}!', { 'Alarm text': 'hot' }, 'hot!'],
    ['${value.a\\.b}', { 'a.b': 'dotted' }, 'dotted'],
    ['$value.code|alarms', { code: 17 }, 'jam'],
    ['$value.code|alarms?', { code: null }, undefined],
    ['$$5 for $value', '$machine', '$5 for $machine'],
    ['$value.code', {}, 'rules[0] of the mapping: the message has no value.code'],
    ['$value.constructor', {}, expect.stringContaining('has no value.constructor')],
    ['$value|alarms', 'toString', expect.stringContaining('the table "alarms" has no "toString"')],
    ['$value', '9007199254740993', expect.stringContaining('too many digits')],
    ['at $value', { a: 1 }, expect.stringContaining('an object cannot stand for text')],
    ['$value', '{"cut', 'not valid JSON'],
  ])('%s of %j', (template, value, expected) =>
    expect(reasonOf(template, value)).toEqual(expected),
  );
});

describe('a time', () => {
  const timeOf = (ts: unknown, timeZone?: string) =>
    decode({ timeZone, rules: [rule({ event: failed({}, { time: '$value.ts' }) })] }, { ts })[0];
  const at = NOON - 60_000;

  it.each([
    at / 1000,
    `${at / 1000}`,
    at,
    at * 1000,
    at * 1e6,
    '2026-01-05 12:59',
    '2026-01-05T11:59Z',
  ])('is read from %j', (ts) => expect(timeOf(ts, 'Europe/Berlin').event.time).toBe(at));

  it.each([0, 86_400, 20260105, 20260105125900, '2026-01-05 12:59', 'soon'])(
    'is not guessed from %j',
    (ts) => expect(timeOf(ts).reason).toContain('time must be a time'),
  );
});

it('gives an event for each rule that applies, with ids that outlast a new rule before them', () => {
  const count = {
    type: 'production.reported',
    subject: 'shop',
    data: { operation: '$value.program', quantity: '$value.good' },
  };
  const rules = [
    rule({ when: { 'value.state': [3, 4], 'value.test': null } }),
    rule({ event: count }),
  ];
  const value = { state: '3', program: 1200, good: '2.5' };
  const events = decode({ rules }, value).map(({ event }) => event);
  expect(events).toMatchObject([
    { type: 'machine.failed', data: { machine: 'm1' } },
    { type: 'production.reported', data: { operation: '1200', quantity: 2.5 } },
  ]);
  expect(decode({ rules: rules.slice(1) }, value)[0].event).toEqual(events[1]);
  expect(decode({ rules }, { ...value, test: true })).toHaveLength(1);
});

it("keeps a message that no rule knows as its plant's dead letter, unless told to ignore it", () => {
  const rules = [
    rule({ when: { value: 'FAULT' } }),
    { mqtt: 'f/#', when: { value: 'OFF' }, ignore: true },
  ];
  expect(decode({ rules }, 'OFF')).toEqual([]);
  expect(decode({ rules }, 'ODD')).toMatchObject([
    {
      plant: 'shop',
      raw: { payload: Buffer.from('ODD') },
      reason: 'no rule of the mapping applies: value is "ODD"',
    },
  ]);
});

it('gives events or dead letters for any bytes, and never throws', () => {
  const event = failed({ reason: '$value.a?', expectedBack: '$value.b?' }, { time: '$value?' });
  const file = { timeZone: 'UTC', rules: [rule({ event })] };
  const payloads = fc.oneof(
    fc.json(),
    fc.string({ unit: 'binary' }),
    fc.record({ a: fc.jsonValue(), b: fc.jsonValue() }),
  );
  fc.assert(
    fc.property(payloads, (value) => void expect(decode(file, value)).toHaveLength(1)),
    { numRuns: 500 },
  );
});

it.each([
  [{ kafka: 'also' }, 'either kafka or mqtt'],
  [{ event: undefined }, 'either an event or ignore'],
  [{ event: failed({}, { subject: undefined }) }, 'event.subject is missing'],
  [{ event: failed({ machine: null }) }, 'event.data.machine is missing'],
  [{ event: failed({ reson: 'x' }) }, 'Did you mean "reason"?'],
  [{ event: failed({ reason: '$mashine' }) }, 'must begin with one of value, key, header, machine'],
  [{ event: failed({ reason: '$value|nope' }) }, 'there is no table "nope"'],
  [{ event: failed({ reason: '${value' }) }, 'a $ must begin a placeholder'],
  [{ event: failed({}, { id: '$value' }), signal: 's' }, 'leave those out'],
  [{ when: { value: { state: 1 } } }, 'as in value.state'],
  [{ when: { value: [] } }, 'when.value must be a value'],
  [{ mqtt: 'f/#/+machine' }, 'must be the last level'],
  [{ mqtt: 'f/+machine/+value' }, 'the name "value" is taken'],
  [{ mqtt: '$share/g/+machine' }, 'shared subscription'],
])('refuses a rule with %j', (change, complaint) => {
  expect(() => TopicMapping.parse({ rules: [rule(change)] })).toThrow(complaint);
});

describe('a signal', () => {
  const rules = Object.entries({ FAULT: 'machine.failed', RUN: 'machine.repaired' }).map(
    ([state, type]) =>
      rule({
        when: { 'value.state': state },
        signal: '$machine',
        event: { ...failed({}, { time: '$value.ts' }), type },
      }),
  );
  const reading = fc.record({
    machine: fc.constantFrom('m1', 'm2'),
    state: fc.constantFrom('FAULT', 'RUN'),
    isLater: fc.boolean(),
    endsBatch: fc.boolean(),
    isRedelivered: fc.boolean(),
  });

  it('gives just its changes, however it is cut into batches and redelivered', () => {
    fc.assert(
      fc.property(fc.array(reading, { maxLength: 30 }), (readings) => {
        const [log, expected] = [[] as any[], [] as string[]];
        const states = new Map<string, string>();
        let [batch, ts] = [[] as any[], NOON];
        const store = () => {
          const earlier = spansOf(batch).flatMap(({ source, untilId }) =>
            log.filter(({ event }) => event.source === source && event.id < untilId),
          );
          for (const one of withoutRepeats(batch, earlier).filter(isReading))
            if (!log.some(({ event }) => event.id === one.event.id)) log.push(one);
        };
        readings.forEach(({ machine, state, isLater, endsBatch, isRedelivered }, index) => {
          if (state !== (states.get(machine) ?? 'RUN')) expected.push(`${index}`);
          states.set(machine, state);
          ts += isLater ? 1000 : 0;
          batch.push(
            ...decode({ rules }, { state, ts }, { topic: `f/${machine}/s`, id: `${index}` }),
          );
          if (!endsBatch && index < readings.length - 1) return;
          store();
          if (isRedelivered) store();
          batch = [];
        });
        expect(log.map(({ event }) => /-(\d+)\//.exec(event.id)![1])).toEqual(expected);
      }),
      { numRuns: 300 },
    );
  });
});
