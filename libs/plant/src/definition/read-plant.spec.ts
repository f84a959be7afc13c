import { shop, WELD, WELDING } from '@test/plants';
import { stringify } from 'yaml';
import { parsePlant, readPlant, startOf } from '..';

describe('a plant file', () => {
  it('needs only id, timeZone, start and calendar', () => {
    const plant = readPlant(
      Buffer.from(
        'id: a\ntimeZone: Asia/Kolkata\nstart: 2026-01-05T06:00\ncalendar:\n  shifts: [{id: s, from: 06:00, to: 14:00}]',
      ),
    );
    expect(plant).toMatchObject({
      actuals: 'reported',
      shipping: 'automatic',
      workers: [],
      control: { horizon: 10, roundToMinutes: 15 },
    });
    expect(startOf(plant)).toBe(Date.parse('2026-01-05T00:30Z'));
  });

  const file = shop({ workers: [{ id: 'Zoë 🔧' }] });
  it.each([
    ['JSON with tabs', Buffer.from(JSON.stringify(file, null, '\t'))],
    [
      'UTF-8 with a mark and CRLF',
      Buffer.from(`\uFEFF${stringify(file).replaceAll('\n', '\r\n')}`),
    ],
    ['UTF-16LE', Buffer.from(`\uFEFF${stringify(file)}`, 'utf16le')],
    ['UTF-16BE without a mark', Buffer.from(stringify(file), 'utf16le').swap16()],
  ])('reads the same as %s', (_, bytes) => {
    expect(readPlant(bytes)).toEqual(parsePlant(file));
  });

  it.each([
    ['id: a\nname: Zo\xeb', 'line 2 is not valid UTF-8'],
    ['id: a\nid: b', 'Map keys must be unique at line 2'],
    ['', 'empty'],
    ['[]', 'the document must be an object'],
  ])('refuses %j', (text, reason) => {
    expect(() => readPlant(Buffer.from(text, 'latin1'))).toThrow(reason);
  });

  it.each([
    [
      { skills: [{ ...WELDING, treshold: 1 }] },
      'skills[0] has an unknown key "treshold". Did you mean "threshold"?',
    ],
    [{ timeZone: 'Berlin' }, 'timeZone must be a time zone such as Europe/Berlin, not "Berlin"'],
    [{ start: '2026-02-30T06:00:00Z' }, 'start must be a time'],
    [{ workers: [{ id: 7 }] }, 'workers[0].id must be text: put 7 in quotes'],
    [
      { workers: [{ id: 'w', skills: { welding: 90 } }] },
      'workers[0].skills["welding"] must be a number from 0 to 1, not 90',
    ],
    [
      { workers: [{ id: 'w', skills: { weldng: 1 } }] },
      'worker "w" names the unknown skill "weldng". Did you mean "welding"?',
    ],
    [{ workers: [{ id: 'w' }, { id: 'w' }] }, 'workers has the id "w" more than once'],
    [{ operations: [{ ...WELD, rate: 0 }] }, 'operations[0].rate must be a number'],
    [{ operations: [{ ...WELD, outputs: {} }] }, 'operation "weld" has no outputs'],
    [{ control: { policy: 'skill_mpc' } }, 'Did you mean "skill-mpc"?'],
  ])('names the fault in %j', (overrides, message) => {
    expect(() => parsePlant(shop(overrides))).toThrow(message);
  });

  it.each([
    [{ workers: Array(5001).fill({}) }, 'workers is 5001, and the limit is 5000'],
    [
      { workers: Array(2000).fill({}), skills: Array(300).fill({}) },
      'workers × skills × horizon is 6000000, and the limit is 5000000',
    ],
  ])('refuses a plant that is too large, and names the limit (%#)', (overrides, message) => {
    expect(() => parsePlant(shop(overrides))).toThrow(message);
  });

  it('reports all faults at once', () => {
    expect(() => parsePlant({ id: 'a' })).toThrow(
      'timeZone is missing\nstart is missing\ncalendar is missing',
    );
  });
});

it('does not take the bytes of UTF-16 names for brackets', () => {
  const workers = Array.from({ length: 100 }, (_, id) => `  - { id: w${id}, name: 孙宇 }`).join(
    '\n',
  );
  const yaml = `\uFEFFid: a\ntimeZone: UTC\nstart: 2026-01-05\ncalendar: { shifts: [{ id: s, from: '06:00', to: '14:00' }] }\nworkers:\n${workers}`;
  expect(readPlant(Buffer.from(yaml, 'utf16le')).workers).toHaveLength(100);
});
