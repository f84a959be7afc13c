import { checkJsonSize, InvalidInput, isRecord, LARGEST_EVENT } from '@shiftloop/plant';
import { dateOf, decimalOf, instantOf } from './logical-types';

/** As Kafka Connect's JsonConverter writes it. */
interface ConnectSchema {
  type?: string;
  name?: string;
  field?: string;
  fields?: ConnectSchema[];
  items?: ConnectSchema;
  values?: ConnectSchema;
  parameters?: { scale?: string };
}

interface ConnectEnvelope {
  schema: ConnectSchema | null;
  payload: unknown;
}

const QUOTE = 0x22;
const KEYS = ['"schema"', '"payload"'].map((key) => [...Buffer.from(key)]);
const LOGICAL = 'org.apache.kafka.connect.data';

/** The payload of `{ schema, payload }`, or undefined for anything else. Text and bytes come as they are. */
export function openEnvelope(bytes: Buffer): Buffer | undefined {
  const envelope = hasEnvelopeKeyFirst(bytes) && bytes.length <= LARGEST_EVENT && envelopeIn(bytes);
  if (!envelope) return undefined;
  const { schema, payload } = envelope;
  if (typeof payload === 'string')
    return Buffer.from(payload, schema?.type === 'bytes' ? 'base64' : 'utf8');
  try {
    return Buffer.from(payload === null ? '' : JSON.stringify(plain(payload, schema)));
  } catch (error) {
    throw new InvalidInput([`it does not fit its Connect schema: ${(error as Error).message}`]);
  }
}

/** Every record is asked, and a search of all its bytes would cost a fifth of parsing it. */
function hasEnvelopeKeyFirst(bytes: Buffer): boolean {
  let start = 0;
  while (start < bytes.length && bytes[start] !== QUOTE) start++;
  return KEYS.some((key) => key.every((byte, index) => bytes[start + index] === byte));
}

function envelopeIn(bytes: Buffer): ConnectEnvelope | undefined {
  try {
    const text = bytes.toString();
    checkJsonSize(text);
    const document = JSON.parse(text) as ConnectEnvelope;
    return Object.keys(document).sort().join() === 'payload,schema' ? document : undefined;
  } catch {
    // Whoever reads it next says what is wrong with it.
    return undefined;
  }
}

function plain(value: unknown, schema?: ConnectSchema | null): unknown {
  if (!schema) return value;
  if (Array.isArray(value)) return value.map((item) => plain(item, schema.items));
  if (isRecord(value)) {
    const fields = new Map(schema.fields?.map((one) => [one.field, one]));
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [
        key,
        plain(item, fields.get(key) ?? schema.values),
      ]),
    );
  }
  if (typeof value === 'number' && schema.name === `${LOGICAL}.Timestamp`) return instantOf(value);
  if (typeof value === 'number' && schema.name === `${LOGICAL}.Date`) return dateOf(value);
  if (typeof value === 'string' && schema.name === `${LOGICAL}.Decimal`)
    return decimalOf(Buffer.from(value, 'base64'), Number(schema.parameters?.scale ?? 0));
  return value;
}
