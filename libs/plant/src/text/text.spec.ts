import fc from 'fast-check';
import { canonicalJson } from './canonical-json';
import { checkJsonSize } from './json-size';

/** As release 0.1.0 wrote the text of its fingerprints. */
function released(value: any): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  if (Array.isArray(value)) return `[${value.map(released).join()}]`;
  const parts = value instanceof Map ? Object.fromEntries(value) : value;
  const keys = Object.keys(parts).filter((key) => parts[key] !== undefined);
  return `{${keys.sort().map((key) => `${JSON.stringify(key)}:${released(parts[key])}`)}}`;
}

describe('canonical JSON', () => {
  it('is the released text for any value', () => {
    const text = fc.oneof(fc.string({ unit: 'binary-ascii' }), fc.string({ unit: 'binary' }));
    const key = fc.oneof(text, fc.nat(20).map(String), fc.constant('__proto__'));
    const values = [text, fc.double(), fc.maxSafeInteger(), fc.constantFrom(true, null, undefined)];
    fc.assert(
      fc.property(fc.anything({ key, values }), (value) => {
        for (const one of [value, new Map([['key', value]])])
          expect(canonicalJson(one)).toBe(released(one));
      }),
      { numRuns: 1000 },
    );
  });

  it('escapes each UTF-16 unit as JSON does', () => {
    const units = Array.from({ length: 2 ** 16 }, (_, code) => `a${String.fromCharCode(code)}`);
    expect(units.filter((unit) => canonicalJson(unit) !== JSON.stringify(unit))).toEqual([]);
  });
});

it('JSON is refused from 65 levels on, whichever brackets make them and whatever its strings hold', () => {
  const levels = fc.array(fc.boolean(), { minLength: 60, maxLength: 70 });
  fc.assert(
    fc.property(levels, fc.stringMatching(/^[[\]{}"]*$/), (lists, core) => {
      const value = lists.reduce<unknown>((inner, isList) => (isList ? [inner] : { inner }), core);
      const check = expect(() => checkJsonSize(JSON.stringify(value)));
      if (lists.length > 64) check.toThrow('nested deeper than the limit of 64 levels');
      else check.not.toThrow();
    }),
  );
});
