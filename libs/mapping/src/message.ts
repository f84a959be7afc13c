import { checkJsonSize, decodeText, InvalidInput, LARGEST_EVENT } from '@shiftloop/plant';

export interface ForeignMessage {
  transport: 'kafka' | 'mqtt';
  topic: string;
  key?: unknown;
  /** Kafka's headers, or MQTT's user properties. */
  headers: [string, string][];
  payload: Uint8Array;
}

/** What the paths of a rule can reach. */
export type Facts = Record<string, unknown>;

export const FACT_NAMES = ['value', 'key', 'header'];

export function factsOf({ key, headers, payload }: ForeignMessage): Facts {
  return { value: valueOf(payload), key, header: Object.fromEntries(headers) };
}

/** JSON, or else plain text such as `RUNNING`. */
function valueOf(payload: Uint8Array): unknown {
  if (payload.length > LARGEST_EVENT)
    throw new InvalidInput([`a message may have at most ${LARGEST_EVENT / 2 ** 20} MiB`]);
  const text = decodeText(payload).trim();
  checkJsonSize(text);
  try {
    return JSON.parse(text);
  } catch {
    if (/^[[{]/.test(text)) throw new InvalidInput(['not valid JSON']);
    return text === '' ? undefined : text;
  }
}
