import { isUtf8 } from 'node:buffer';
import { InvalidInput } from '@shiftloop/plant';
import type { KafkaRecord } from '../record';
import type { RegistrySettings } from '../settings';
import { avroReader, type AvroSchema } from './avro';
import { openEnvelope } from './connect-envelope';
import { type RegisteredSchema, SchemaRegistry } from './schema-registry';

/** Throws `InvalidInput`. */
type Unwrap = (body: Buffer) => Buffer;

const PREFIX_BYTES = 5;
/** A schema that is not registered yet, or that a replica lacks, is asked for again after this. */
const UNKNOWN_FOR_MS = 10_000;

/** Takes off what serializers put around a key or a value, and leaves JSON or plain text. */
export class Unwrapper {
  private readonly registry?: SchemaRegistry;
  private readonly schemas = new Map<number, { unwrap: Unwrap; until: number }>();
  /** Records mostly come in runs with one key. */
  private lastKey?: { bytes: Buffer; key: unknown };

  constructor(registry?: RegistrySettings) {
    this.registry = registry && new SchemaRegistry(registry);
  }

  /** Call it first: it fetches the schemas that the records name, and rejects while it cannot. */
  async prepare(records: KafkaRecord[]): Promise<void> {
    const { registry, schemas } = this;
    if (!registry) return;
    const ids = new Set(records.flatMap(({ key, value }) => [schemaIdOf(key), schemaIdOf(value)]));
    for (const id of ids) {
      if (id === undefined || (schemas.get(id)?.until ?? 0) > Date.now()) continue;
      try {
        schemas.set(id, { unwrap: unwrapperOf(id, await registry.schema(id)), until: Infinity });
      } catch (error) {
        if (!(error instanceof InvalidInput)) throw error;
        schemas.set(id, {
          unwrap: () => refuse(error.message),
          until: Date.now() + UNKNOWN_FOR_MS,
        });
      }
      this.lastKey = undefined;
    }
  }

  /** Throws `InvalidInput`. */
  value(bytes: Buffer): Buffer {
    const id = schemaIdOf(bytes);
    if (id === undefined) return openEnvelope(bytes) ?? bytes;
    const body = bytes.subarray(PREFIX_BYTES);
    if (this.registry) return this.schemas.get(id)!.unwrap(body);
    if (jsonIn(body.toString()) !== undefined) return body;
    return refuse(`it names schema ${id} of a registry and is not JSON: give --schema-registry`);
  }

  /** Its text, without quotes, or the object that its JSON stands for. Undefined if it is neither. */
  key(bytes: Buffer | null): unknown {
    if (!bytes) return undefined;
    if (!this.lastKey?.bytes.equals(bytes)) this.lastKey = { bytes, key: this.readKey(bytes) };
    return this.lastKey.key;
  }

  private readKey(bytes: Buffer): unknown {
    try {
      const plain = this.value(bytes);
      if (!plain.length || plain[0] === 0 || !isUtf8(plain)) return undefined;
      const text = plain.toString();
      return (/^["{]/.test(text) ? jsonIn(text) : undefined) ?? text;
    } catch (error) {
      if (!(error instanceof InvalidInput)) throw error;
      return undefined;
    }
  }
}

/** A registry's serializers write a zero and a 32-bit id. JSON in UTF-16 also begins with a zero. */
function schemaIdOf(bytes: Buffer | null): number | undefined {
  if (bytes?.[0] !== 0 || bytes.length < PREFIX_BYTES) return undefined;
  const [id, isUtf16] = [bytes.readInt32BE(1), bytes[1] !== 0 && bytes[2] === 0];
  return id < 0 || isUtf16 ? undefined : id;
}

function unwrapperOf(id: number, { schemaType, texts }: RegisteredSchema): Unwrap {
  const schemas = texts.map(jsonIn);
  // Some registries never say the type.
  const { $schema, type } = Object(schemas.at(-1)) as Record<string, unknown>;
  if (schemaType === 'JSON' || $schema !== undefined || type === 'object') return (body) => body;
  if (schemas.includes(undefined) || (schemaType ?? 'AVRO') !== 'AVRO')
    refuse(`schema ${id} is neither Avro nor JSON Schema`);
  const read = refusing(`schema ${id} is not valid Avro`, () =>
    avroReader(schemas as AvroSchema[]),
  );
  return (body) => {
    const value = refusing(`it is not Avro of schema ${id}`, () => read(body));
    return Buffer.from(typeof value === 'string' ? value : JSON.stringify(value));
  };
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function refusing<T>(problem: string, attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    return refuse(`${problem}: ${(error as Error).message}`);
  }
}

function refuse(problem: string): never {
  throw new InvalidInput([problem]);
}
