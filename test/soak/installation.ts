import { setTimeout as sleep } from 'node:timers/promises';
import type { Random } from '@shiftloop/simulation';
import { EmbeddedPostgres, freePort } from '@shiftloop/store';
import { scratchDirectory, start } from '@test/cli';
import { query } from '@test/database';
import { Http, ready } from '@test/http';
import { Topics } from '@test/kafka';
import { KafkaBroker } from '@test/kafka-broker';
import { Proxy } from '@test/proxy';

interface Service {
  role: string;
  port: number;
  process: ReturnType<typeof start>;
}

/** Postgres, a broker, two ingest processes, two controllers and an API, with ways to hurt each. */
export class Installation {
  /** Services that ended without being told to. */
  readonly crashes: string[] = [];
  topics!: Topics;
  postgres!: EmbeddedPostgres;
  private broker!: KafkaBroker;
  private proxies!: { postgres: Proxy; kafka: Proxy };
  private services: Service[] = [];
  private readonly directory = scratchDirectory();
  private readonly killed = new Set<number>();

  async start() {
    this.proxies = { postgres: await Proxy.open(), kafka: await Proxy.open() };
    this.broker = await KafkaBroker.create(this.proxies.kafka.port);
    this.proxies.kafka.target = Number(this.broker.address.split(':')[1]);
    this.proxies.postgres.target = await freePort();
    await Promise.all([this.broker.start(), this.startPostgres()]);
    this.topics = new Topics(`127.0.0.1:${this.proxies.kafka.port}`);
    for (const role of ['api', 'ingest', 'ingest', 'controller', 'controller']) {
      const port = await freePort();
      this.services.push({ role, port, process: this.launch(role, port) });
    }
    await this.allReady();
  }

  get http() {
    return new Http(`http://127.0.0.1:${this.services[0]!.port}`);
  }

  get ingest() {
    return new Http(`http://127.0.0.1:${this.services[1]!.port}`);
  }

  allReady() {
    return Promise.all(
      this.services.map(({ port }) => ready(new Http(`http://127.0.0.1:${port}`))),
    );
  }

  faults(random: Random): Record<string, () => Promise<unknown>> {
    const any = (...roles: string[]) =>
      random.pick(this.services.filter(({ role }) => roles.includes(role)))!;
    return {
      'kill -9 of ingest': () => this.kill(any('ingest')),
      'kill -9 of a controller': () => this.kill(any('controller')),
      'kill -9 of the API': () => this.kill(any('api')),
      // Some pauses outlast the consumer's session and the claim on a plant.
      'paused process': () => this.pause(any('ingest', 'controller'), random.pick([3000, 18_000])!),
      'cut connections to Postgres': async () => this.proxies.postgres.cut(),
      'cut connections to Kafka': async () => this.proxies.kafka.cut(),
      'restart of Postgres': () =>
        this.postgres
          .stop()
          .then(() => sleep(1000))
          .then(() => this.startPostgres()),
      // When one of its processes dies, Postgres drops all connections and replays its log.
      'crash of Postgres': async () => {
        const [{ pid }] = await query(
          this.postgres.url,
          `SELECT pid FROM pg_stat_activity WHERE backend_type = 'walwriter'`,
        );
        process.kill(pid, 'SIGKILL');
        await sleep(3000);
        await this.postgres.stop();
        await this.startPostgres();
      },
      'restart of the broker': () =>
        this.broker
          .stop(random.pick(['SIGTERM', 'SIGKILL'] as const))
          .then(() => this.broker.start()),
    };
  }

  /** The exit status of each service. */
  async stopServices() {
    const stopping = this.services
      .splice(0)
      .map(({ process }) => (this.killed.add(process.pid), process.stop()));
    return (await Promise.all(stopping)).map(({ status }) => status);
  }

  async destroy() {
    await this.stopServices();
    await Promise.all([this.postgres?.stop(), this.broker?.destroy()]);
    for (const proxy of Object.values(this.proxies)) proxy.close();
  }

  private async startPostgres() {
    this.postgres = await EmbeddedPostgres.start(this.directory, {
      port: this.proxies.postgres.target,
    });
  }

  private launch(role: string, port: number) {
    const { target, port: through } = this.proxies.postgres;
    const env = {
      ...this.topics.env,
      DATABASE_URL: this.postgres.url.replace(`:${target}/`, `:${through}/`),
      SHIFTLOOP_DEBOUNCE_MS: '500',
    };
    const service = start(['serve', '--role', role, '--port', `${port}`, '--lanes', '1'], env);
    void service.ended.then(
      ({ stderr }) =>
        this.killed.has(service.pid) || this.crashes.push(`${role}: ${stderr.slice(-2000)}`),
    );
    return service;
  }

  private async kill(service: Service) {
    this.killed.add(service.process.pid);
    await service.process.stop('SIGKILL');
    service.process = this.launch(service.role, service.port);
    // Without Postgres a service refuses to start, so the next fault waits for this much.
    while (!/Listening on|^error/m.test(service.process.output.stderr)) await sleep(100);
  }

  private async pause({ process: { pid } }: Service, ms: number) {
    process.kill(pid, 'SIGSTOP');
    await sleep(ms);
    process.kill(pid, 'SIGCONT');
  }
}
