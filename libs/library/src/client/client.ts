import {
  type AnomalyView,
  type EventType,
  InvalidInput,
  type Plan,
  show,
  type StateView,
} from '@shiftloop/plant';
import {
  type Content,
  type InputEvent,
  isContent,
  listOf,
  type LoggedEvent,
  type PlantFile,
  textOf,
} from '../documents';
import type { ActionPage, DefinitionReceipt, EventReceipt, Page, PlantSummary } from './answers';
import { readAnswer } from './read-answer';

export interface ClientOptions {
  /** From `shiftloop keys create`. */
  key?: string;
  /** Instead of the global one: for a timeout, a private authority or retries. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

interface Paging {
  /** Where to start. In events, plans and anomalies, any log position will do. */
  cursor?: string;
  /** Items in one request: 100 by default, 1,000 at most. */
  limit?: number;
}

interface Ordered extends Paging {
  order?: 'oldest' | 'newest';
}

/** Calls a running Shiftloop. It keeps nothing open, and never sends a request twice. */
export class Client {
  readonly #base: string;
  // Not a property, which would put the key into any log of the client.
  readonly #options: ClientOptions;

  /** `url` is where the dashboard is, such as `http://127.0.0.1:3000`. */
  constructor(url: string, options: ClientOptions = {}) {
    if (!/^https?:\/\/[^@/?#]+(\/[^?#]*)?$/i.test(url) || !URL.canParse(url))
      throw new InvalidInput(['the URL must be like http://127.0.0.1:3000, with no user or query']);
    this.#base = url.replace(/\/+$/, '');
    this.#options = { ...options, key: options.key?.trim() };
    if (/[^!-~]/.test(this.#options.key ?? ''))
      throw new InvalidInput(['the key has characters that no key has']);
  }

  plants(paging: Paging = {}): AsyncIterable<PlantSummary> {
    return this.#list('/v1/plants', paging);
  }

  /** Defines or redefines a plant. */
  async define(plant: string, file: PlantFile | Content): Promise<DefinitionReceipt> {
    return this.request('PUT', pathOf(plant), file);
  }

  /** Resolves once all are stored. Malformed events are no error: see `rejected`. */
  async send(plant: string, events: Iterable<InputEvent> | Content): Promise<EventReceipt> {
    const body = isContent(events) ? events : listOf(events);
    return this.request('POST', `${pathOf(plant)}/events`, body);
  }

  events<Type extends EventType = EventType>(
    plant: string,
    query: Ordered & { type?: Type } = {},
  ): AsyncIterable<LoggedEvent<Type>> {
    return this.#list(`${pathOf(plant)}/events`, query);
  }

  anomalies(plant: string, paging: Paging = {}): AsyncIterable<AnomalyView> {
    return this.#list(`${pathOf(plant)}/anomalies`, paging);
  }

  /** Now, or at a time with an offset, or as known at a log position. */
  async state(
    plant: string,
    query: { at?: string | Date; position?: number } = {},
  ): Promise<StateView> {
    return this.request('GET', `${pathOf(plant)}/state${queryOf(query)}`);
  }

  plans(plant: string, paging: Ordered = {}): AsyncIterable<Plan> {
    return this.#list(`${pathOf(plant)}/plans`, paging);
  }

  /** The plan in force. Before the first, the status is 404. */
  async currentPlan(plant: string): Promise<Plan> {
    return this.request('GET', `${pathOf(plant)}/plans/current`);
  }

  /** Has a controller plan now, and waits for it. */
  async replan(plant: string): Promise<Plan> {
    return this.request('POST', `${pathOf(plant)}/plans`);
  }

  /** One page of issued and withdrawn actions. To follow them, ask again with its `resumeCursor`. */
  async actions(plant: string, paging: Paging = {}): Promise<ActionPage> {
    return this.request('GET', `${pathOf(plant)}/actions${queryOf(paging)}`);
  }

  /** Any other route that answers JSON. Text and bytes are sent as they are, and the rest as JSON. */
  async request<Answer = unknown>(method: string, path: string, body?: unknown): Promise<Answer> {
    // Anything else could extend the host's name, and take the key elsewhere.
    if (!path.startsWith('/')) throw new InvalidInput([`${show(path)} must start with "/"`]);
    const { key, fetch: send = fetch } = this.#options;
    const isJson = body !== undefined && !isContent(body);
    const init: RequestInit = {
      method,
      headers: {
        ...(key && { authorization: `Bearer ${key}` }),
        ...(body !== undefined && {
          'content-type': isJson ? 'application/json' : 'application/octet-stream',
        }),
      },
      body: isJson ? JSON.stringify(body) : body,
      // A redirect can turn a POST into a GET, whose success would pass for a receipt.
      redirect: 'manual',
    };
    const [response, text] = await send(this.#base + path, init)
      .then(async (answer) => [answer, await answer.text()] as const)
      .catch((cause: Error) => {
        const reason = (cause.cause as Error | undefined)?.message || cause.message;
        throw new Error(`no answer from ${this.#base}: ${reason}`, { cause });
      });
    return readAnswer(response, text) as Answer;
  }

  async *#list<Item>(path: string, query: Paging): AsyncGenerator<Item> {
    let cursor: string | null | undefined = query.cursor;
    while (cursor !== null) {
      const page: Page<Item> = await this.request('GET', path + queryOf({ ...query, cursor }));
      yield* page.items;
      cursor = page.nextCursor;
    }
  }
}

function pathOf(plant: string): string {
  // A URL resolves these, however they are escaped.
  if (/^\.{0,2}$/.test(plant)) throw new InvalidInput([`no URL can name a plant ${show(plant)}`]);
  return `/v1/plants/${encodeURIComponent(plant)}`;
}

function queryOf(query: object): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  const pairs = given.map(([name, value]): [string, string] => [name, textOf(value)]);
  return given.length > 0 ? `?${new URLSearchParams(pairs).toString()}` : '';
}
