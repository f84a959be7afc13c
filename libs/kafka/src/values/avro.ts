import { Cursor } from '../protocol/cursor';
import { dateOf, decimalOf, instantOf, localTimeOf } from './logical-types';

// The format is that of "Binary Encoding" in the Apache Avro specification. avsc trusts the
// item count of an array, so with it five bad bytes could take all memory, at every restart.

export type AvroSchema = string | AvroSchema[] | Described;

interface Described {
  type: AvroSchema;
  name?: string;
  namespace?: string;
  logicalType?: string;
  scale?: number;
  size?: number;
  symbols?: string[];
  fields?: { name: string; type: AvroSchema }[];
  items?: AvroSchema;
  values?: AvroSchema;
}

const DEEPEST_NESTING = 64;
const MOST_VALUES = 100_000;

class Input extends Cursor {
  private depth = 0;
  private values = 0;

  nested(read: Read): unknown {
    if (++this.depth > DEEPEST_NESTING)
      throw new Error(`it is nested deeper than the limit of ${DEEPEST_NESTING} levels`);
    if (++this.values > MOST_VALUES)
      throw new Error(`it holds more than the limit of ${MOST_VALUES} values`);
    const value = read(this);
    this.depth--;
    return value;
  }

  /** A negative count is followed by its block's size in bytes. */
  blocks<T>(readItem: () => T): T[] {
    const items: T[] = [];
    for (let count = this.varint(); count !== 0; count = this.varint()) {
      if (count < 0) this.varint();
      for (let left = Math.abs(count); left > 0; left--) items.push(readItem());
    }
    return items;
  }

  choice<T>(options: T[]): T {
    const index = this.varint();
    if (options[index] === undefined) throw new Error(`there is no choice number ${index}`);
    return options[index];
  }
}

type Read = (input: Input) => unknown;

const UTF8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const readBytes = (input: Input): Buffer => input.take(input.varint());
const readString = (input: Input): string => UTF8.decode(readBytes(input));

const PRIMITIVES: Record<string, Read> = {
  null: () => null,
  boolean: (input) => input.take(1)[0] === 1,
  int: (input) => input.varint(),
  long: (input) => input.varint(),
  float: (input) => shortestOf(input.take(4).readFloatLE()),
  double: (input) => input.take(8).readDoubleLE(),
  bytes: (input) => readBytes(input).toString('base64'),
  string: readString,
};

const TIMES = new Map<unknown, (count: number) => string>([
  ['date', dateOf],
  ['timestamp-millis', instantOf],
  ['timestamp-micros', (count) => instantOf(count / 1e3)],
  ['timestamp-nanos', (count) => instantOf(count / 1e6)],
  ['local-timestamp-millis', localTimeOf],
  ['local-timestamp-micros', (count) => localTimeOf(count / 1e3)],
  ['local-timestamp-nanos', (count) => localTimeOf(count / 1e6)],
]);

/** The sender's 0.1 is 0.10000000149 as a float. */
function shortestOf(float: number): number {
  const roundings = [6, 7, 8].map((digits) => Number(float.toPrecision(digits)));
  return roundings.find((rounded) => Math.fround(rounded) === float) ?? float;
}

/**
 * Reads values of the last schema, which may use the types that the others name, into what JSON can
 * hold. A union gives the bare value of its branch.
 */
export function avroReader(schemas: AvroSchema[]): (bytes: Buffer) => unknown {
  const named = new Map(Object.entries(PRIMITIVES));
  const read = schemas.map((schema) => compile(schema, '', named)).at(-1)!;
  return (bytes) => {
    const input = new Input(bytes);
    const value = read(input);
    if (input.left > 0) throw new Error(`${input.left} bytes are left over`);
    return value;
  };
}

function compile(schema: AvroSchema, namespace: string, named: Map<string, Read>): Read {
  if (typeof schema === 'string') {
    const known = named.get(`${namespace}.${schema}`) ?? named.get(schema);
    if (!known) throw new Error(`the type ${JSON.stringify(schema)} is not defined`);
    return known;
  }
  if (Array.isArray(schema)) {
    const branches = schema.map((branch) => compile(branch, namespace, named));
    return (input) => input.choice(branches)(input);
  }
  if (schema.name === undefined) return compileDescribed(schema, namespace, named);

  const path = [
    ...(schema.name.includes('.') ? [] : [schema.namespace ?? namespace].filter(Boolean)),
    ...schema.name.split('.'),
  ];
  // Named before it is compiled, since a record may hold its own type.
  named.set(path.join('.'), (input) => read(input));
  const read = compileDescribed(schema, path.slice(0, -1).join('.'), named);
  return read;
}

function compileDescribed(schema: Described, namespace: string, named: Map<string, Read>): Read {
  const inner = (type?: AvroSchema): Read => {
    const read = compile(type ?? '', namespace, named);
    return (input) => input.nested(read);
  };
  const { type, logicalType, scale = 0, size = NaN, symbols = [], fields = [] } = schema;
  const time = (type === 'int' || type === 'long') && TIMES.get(logicalType);
  if (time) return (input) => time(input.varint());
  if (logicalType === 'decimal' && (type === 'bytes' || type === 'fixed'))
    return (input) => decimalOf(type === 'fixed' ? input.take(size) : readBytes(input), scale);

  switch (type) {
    case 'record':
    case 'error': {
      const readers = fields.map((field) => [field.name, inner(field.type)] as const);
      return (input) => Object.fromEntries(readers.map(([name, read]) => [name, read(input)]));
    }
    case 'array': {
      const read = inner(schema.items);
      return (input) => input.blocks(() => read(input));
    }
    case 'map': {
      const read = inner(schema.values);
      return (input) => Object.fromEntries(input.blocks(() => [readString(input), read(input)]));
    }
    case 'enum':
      return (input) => input.choice(symbols);
    case 'fixed':
      return (input) => input.take(size).toString('base64');
    default:
      return compile(type ?? '', namespace, named);
  }
}
