import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Random } from '@shiftloop/simulation';
import { EmbeddedPostgres, freePort } from '@shiftloop/store';
import { run, scratchDirectory, start } from '@test/cli';
import { query } from '@test/database';
import { eventually } from '@test/eventually';
import { Http, ready } from '@test/http';
import { Topics } from '@test/kafka';
import { KafkaBroker } from '@test/kafka-broker';
import { Mosquitto } from '@test/mosquitto';
import { Pooler } from '@test/pooler';
import { Proxy } from '@test/proxy';
import { SOAK_MAPPING } from './traffic';

/** Far fewer connections than the five processes would open. */
const POOL_SIZE = 8;

const portOf = (url: string) => Number(new URL(url).port);

interface Service {
  role: string;
  port: number;
  process: ReturnType<typeof start>;
}

/** Postgres behind a pooler, Kafka, Mosquitto, two ingest processes, two controllers and an API, with ways to hurt each. */
export class Installation {
  /** Services that ended without being told to. */
  readonly crashes: string[] = [];
  topics!: Topics;
  postgres!: EmbeddedPostgres;
  mosquitto!: Mosquitto;
  private broker!: KafkaBroker;
  private pooler!: Pooler;
  private proxies!: { postgres: Proxy; kafka: Proxy; mqtt: Proxy };
  private services: Service[] = [];
  private readonly directory = scratchDirectory();
  private readonly mapping = join(scratchDirectory(), 'mapping.json');
  private readonly killed = new Set<number>();

  async start() {
    this.proxies = {
      postgres: await Proxy.open(),
      kafka: await Proxy.open(),
      mqtt: await Proxy.open(),
    };
    this.broker = await KafkaBroker.create(this.proxies.kafka.port);
    this.proxies.kafka.target = Number(this.broker.address.split(':')[1]);
    await Promise.all([this.broker.start(), this.startPostgres(await freePort())]);
    this.pooler = await Pooler.start(this.postgres.url, POOL_SIZE);
    this.proxies.postgres.target = portOf(this.pooler.url);
    this.mosquitto = await Mosquitto.start();
    this.proxies.mqtt.target = this.mosquitto.port;
    writeFileSync(this.mapping, JSON.stringify(SOAK_MAPPING));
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
      'cut connections to MQTT': async () => this.proxies.mqtt.cut(),
      'kill -9 of the pooler': () => this.pooler.restart(),
      'restart of Postgres': async () => {
        await this.postgres.stop();
        await sleep(1000);
        await this.startPostgres(portOf(this.postgres.url));
      },
      // When one of its processes dies, Postgres drops all connections and replays its log.
      'crash of a child of Postgres, and then a command': async () => {
        const [{ pid }] = await query(
          this.postgres.url,
          `SELECT pid FROM pg_stat_activity WHERE backend_type = 'walwriter'`,
        );
        await this.crash(pid);
        expect(await run(['keys', 'list', '--data-dir', this.directory])).toMatchObject({
          status: 0,
        });
      },
      'kill -9 of Postgres itself': () =>
        this.crash(
          parseInt(readFileSync(join(this.directory, 'postgres', 'postmaster.pid'), 'utf8')),
        ),
      // Mosquitto keeps sessions in memory, and loses them to kill -9.
      'restart of Mosquitto': () => this.mosquitto.stop().then(() => this.mosquitto.resume()),
      'restart of Kafka': () =>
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
    await Promise.all([
      this.pooler?.stop(),
      this.postgres?.stop(),
      this.broker?.destroy(),
      this.mosquitto?.destroy(),
    ]);
    for (const proxy of Object.values(this.proxies)) proxy.close();
  }

  private async startPostgres(port: number) {
    this.postgres = await EmbeddedPostgres.start(this.directory, { port });
  }

  /** The embedded server has to come back by itself. */
  private async crash(pid: number) {
    process.kill(pid, 'SIGKILL');
    await sleep(1000);
    await eventually(() => query(this.postgres.url, 'SELECT'));
  }

  private launch(role: string, port: number) {
    const { target, port: through } = this.proxies.postgres;
    const env = {
      ...this.topics.env,
      DATABASE_URL: this.pooler.url.replace(`:${target}/`, `:${through}/`),
      SHIFTLOOP_MQTT_URL: `mqtt://127.0.0.1:${this.proxies.mqtt.port}`,
      SHIFTLOOP_TOPIC_MAPPING: this.mapping,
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
