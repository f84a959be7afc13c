import { InvalidInput } from '@shiftloop/plant';
import { describe } from '../client';
import type { RegistrySettings } from '../settings';

export interface RegisteredSchema {
  /** `AVRO`, `JSON` or `PROTOBUF`. Registries leave out the first. */
  schemaType?: string;
  /** Those that it refers to, and then its own. */
  texts: string[];
}

interface Answer {
  schema?: string;
  schemaType?: string;
  references?: { subject: string; version: number }[] | null;
  error_code?: number;
}

const TIMEOUT_MS = 5000;
/** No such subject, version or schema. A 404 without one of these may be from a wrong URL. */
const NOT_REGISTERED = [40401, 40402, 40403];

/** Reads from a registry with the API of Confluent's. */
export class SchemaRegistry {
  private readonly url: string;
  private readonly headers: Record<string, string> = {};

  constructor({ url }: RegistrySettings) {
    const { origin, pathname, username, password } = new URL(url);
    this.url = origin + pathname.replace(/\/+$/, '');
    const login = [username, password].map(decodeURIComponent).join(':');
    if (username) this.headers.authorization = `Basic ${Buffer.from(login).toString('base64')}`;
  }

  /** Throws `InvalidInput` if the registry says that it has no such schema. Any other error may pass. */
  async schema(id: number): Promise<RegisteredSchema> {
    const texts: string[] = [];
    const seen = new Set<string>();
    const load = async (path: string): Promise<Answer> => {
      seen.add(path);
      const answer = await this.get(path);
      if (!answer) {
        const lacked = seen.size > 1 ? `${path}, which schema ${id} refers to` : `schema ${id}`;
        throw new InvalidInput([`the Schema Registry has no ${lacked}`]);
      }
      for (const { subject, version } of answer.references ?? []) {
        const next = `subjects/${encodeURIComponent(subject)}/versions/${Number(version)}`;
        if (!seen.has(next)) await load(next);
      }
      texts.push(answer.schema!);
      return answer;
    };
    return { schemaType: (await load(`schemas/ids/${id}`)).schemaType, texts };
  }

  private async get(path: string): Promise<Answer | undefined> {
    const request = { headers: this.headers, signal: AbortSignal.timeout(TIMEOUT_MS) };
    const response = await fetch(`${this.url}/${path}`, request).catch((error: unknown) => {
      throw new Error(`the Schema Registry cannot be reached: ${describe(error)}`);
    });
    const answer = (await response.json().catch(() => null)) as Answer | null;
    if (response.ok && typeof answer?.schema === 'string') return answer;
    if (NOT_REGISTERED.includes(answer?.error_code ?? 0)) return undefined;
    throw new Error(
      `the Schema Registry answers ${response.status} and no schema at ${this.url}/${path}`,
    );
  }
}
