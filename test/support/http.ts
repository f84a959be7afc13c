import { eventually } from './eventually';

export const ready = (http: Http, status = 200) =>
  eventually(async () =>
    expect(await http.request('GET', '/health/ready')).toMatchObject({ status }),
  );

export const produced = (http: Http, quantity: number, plant = 'shop') =>
  eventually(async () =>
    expect((await http.get(`/plants/${plant}/state`)).materials[0].produced).toBe(quantity),
  );

export class Http {
  constructor(
    readonly url: string,
    private readonly key?: string,
  ) {}

  as = (key: string) => new Http(this.url, key);

  async request(
    method: string,
    path: string,
    body?: unknown,
    headers: Record<string, string> = {},
  ) {
    const raw = typeof body === 'string' || body instanceof Uint8Array || body === undefined;
    const response = await fetch(this.url + path, {
      method,
      body: raw ? (body as string) : JSON.stringify(body),
      headers: {
        'content-type': 'application/json',
        ...(this.key && { authorization: `Bearer ${this.key}` }),
        ...headers,
      },
    });
    return {
      status: response.status,
      type: response.headers.get('content-type'),
      body: (await response.json()) as any,
    };
  }

  /** The body of an answer under /v1 that has to be a success. */
  async ok(method: string, path: string, body?: unknown) {
    const response = await this.request(method, `/v1${path}`, body);
    if (response.status >= 300)
      throw new Error(`${method} ${path}: ${JSON.stringify(response.body)}`);
    return response.body;
  }

  get = (path: string) => this.ok('GET', path);
  define = (plant: { id: string }) =>
    this.ok('PUT', `/plants/${encodeURIComponent(plant.id)}`, plant);
  send = (events: unknown, plant = 'shop') => this.ok('POST', `/plants/${plant}/events`, events);

  /** By name with labels, as Prometheus writes them. */
  async metrics() {
    const text = await (await fetch(`${this.url}/metrics`)).text();
    const samples = text.split('\n').filter((line) => /^\w/.test(line));
    return Object.fromEntries(
      samples.map((line) => line.split(/ (?=\S+$)/)).map(([name, value]) => [name, Number(value)]),
    );
  }

  async all(path: string, limit = 1000) {
    const items = [];
    for (let cursor = ''; cursor !== null;) {
      const page = await this.get(
        `${path}${path.includes('?') ? '&' : '?'}limit=${limit}&cursor=${cursor}`,
      );
      items.push(...page.items);
      cursor = page.nextCursor;
    }
    return items;
  }
}
