import { Type } from 'avsc';
import fc from 'fast-check';
import { avroReader } from './avro';

type Case = { schema: any; value: fc.Arbitrary<unknown> };

const PRIMITIVES: Case[] = [
  { schema: 'boolean', value: fc.boolean() },
  { schema: 'int', value: fc.integer() },
  { schema: 'long', value: fc.integer({ min: -(2 ** 51), max: 2 ** 51 }) },
  { schema: 'float', value: fc.integer({ min: -9999, max: 9999 }).map((tenths) => tenths / 10) },
  { schema: 'double', value: fc.double() },
  { schema: { type: 'string' }, value: fc.string({ unit: 'grapheme' }) },
];

let names = 0;
const { any } = fc.letrec<{ any: Case }>((tie) => ({
  any: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...PRIMITIVES),
    fc.constant(['a', 'b', 'c']).map((symbols) => ({
      schema: { type: 'enum', name: `E${names++}`, symbols },
      value: fc.constantFrom(...symbols),
    })),
    tie('any').map(({ schema, value }) => ({
      schema: { type: 'array', items: ['null', schema] },
      value: fc.array(fc.option(value), { maxLength: 3 }),
    })),
    tie('any').map(({ schema, value }) => ({
      schema: { type: 'map', values: schema },
      value: fc.dictionary(fc.constantFrom('x', 'ü'), value),
    })),
    fc.tuple(tie('any'), tie('any')).map((fields) => ({
      schema: {
        type: 'record',
        name: `R${names++}`,
        fields: fields.map(({ schema }, index) => ({ name: `f${index}`, type: schema })),
      },
      value: fc.record({ f0: fields[0].value, f1: fields[1].value }),
    })),
  ),
}));

const written = (schema: any, value: unknown) => Type.forSchema(schema).toBuffer(value);

it('reads what another library writes, under any schema', () => {
  fc.assert(
    fc.property(
      any.chain(({ schema, value }) => fc.tuple(fc.constant(schema), value)),
      ([schema, value]) => {
        expect(avroReader([schema])(written(schema, value))).toEqual(value);
      },
    ),
    { numRuns: 500 },
  );
});

it.each([
  [{ type: 'int', logicalType: 'date' }, 20_458, '2026-01-05'],
  [{ type: 'long', logicalType: 'timestamp-millis' }, 1767589200001, '2026-01-05T05:00:00.001Z'],
  [{ type: 'long', logicalType: 'local-timestamp-micros' }, 17675892e8, '2026-01-05T05:00:00.000'],
  [{ type: 'bytes', logicalType: 'decimal', scale: 2 }, Buffer.from([0x04, 0xd2]), 12.34],
  [{ type: 'fixed', name: 'F', size: 1, logicalType: 'decimal' }, Buffer.from([0xfe]), -2],
  [{ type: 'long', logicalType: 'of-our-own' }, 5, 5],
  ['bytes', Buffer.from('hi'), 'aGk='],
])('gives %j as JSON has it', (schema, value, expected) => {
  expect(avroReader([schema as any])(written(schema, value))).toBe(expected);
});

it('reads a block that states its size', () => {
  expect(avroReader([{ type: 'array', items: 'int' }])(Buffer.from([3, 4, 2, 4, 0]))).toEqual([
    1, 2,
  ]);
});

it('refuses a few bytes that stand for endless values', () => {
  const countless = Buffer.from('feffffffff7f', 'hex');
  expect(() => avroReader([{ type: 'array', items: 'null' }])(countless)).toThrow('limit');
  const chain = {
    type: 'record',
    name: 'a.Link',
    fields: [{ name: 'next', type: ['null', 'Link'] }],
  };
  expect(avroReader([chain])(Buffer.from([2, 0]))).toEqual({ next: { next: null } });
  expect(() => avroReader([chain])(Buffer.alloc(9999, 2))).toThrow('64 levels');
});
