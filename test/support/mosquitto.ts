import assert from 'node:assert';
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { freePort } from '@shiftloop/store';
import { connectAsync, type IClientOptions, type IClientPublishOptions } from 'mqtt';
import { eventually } from './eventually';
import { findProgram } from './find-program';

const PROGRAM = findProgram('mosquitto');

export const NO_MOSQUITTO = PROGRAM ? undefined : 'it needs mosquitto';
export const MQTT_USER = { username: 'plant', password: 'only-for-this-test' };

/** A broker on loopback that keeps its sessions over an orderly restart. */
export class Mosquitto {
  private process?: ChildProcess;

  private constructor(
    readonly port: number,
    private readonly directory: string,
  ) {}

  /** With `rights`, the lines of an access list, it takes only TLS and `MQTT_USER`. */
  static async start({ settings = [] as string[], rights = [] as string[] } = {}) {
    const directory = mkdtempSync(join(tmpdir(), 'shiftloop-mqtt-'));
    const broker = new Mosquitto(await freePort(), directory);
    const lines = [
      `user ${userInfo().username}`,
      `listener ${broker.port} 127.0.0.1`,
      'persistence true',
      `persistence_location ${directory}/`,
      'max_queued_messages 0',
      ...(rights.length > 0 ? broker.secured(rights) : ['allow_anonymous true']),
      ...settings,
    ];
    writeFileSync(broker.file('mosquitto.conf'), `${lines.join('\n')}\n`);
    await broker.resume();
    return broker;
  }

  get url() {
    return `mqtt://127.0.0.1:${this.port}`;
  }

  get settings() {
    return { url: this.url, clientId: 'shiftloop', prefix: 'shiftloop', publishes: true };
  }

  file(name: string) {
    return join(this.directory, name);
  }

  async resume() {
    this.process = spawn(PROGRAM!, ['-c', this.file('mosquitto.conf')], {
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    let log = '';
    this.process.stderr!.on('data', (text) => (log = log.length < 3000 ? log + text : log));
    await eventually(() => assert(log.includes(' running'), log));
  }

  async stop() {
    const { process } = this;
    this.process = undefined;
    if (process?.kill()) await once(process, 'exit');
  }

  async destroy() {
    await this.stop();
    rmSync(this.directory, { recursive: true, force: true });
  }

  /** Resolves once the broker has them all. */
  async publish(
    messages: [topic: string, payload: unknown, options?: IClientPublishOptions][],
    options: IClientOptions & { url?: string } = {},
  ) {
    const client = await connectAsync(
      options.url ?? this.url,
      { protocolVersion: 5, reconnectPeriod: 0, ...options },
      false,
    );
    const closed = once(client as any, 'close').then(() => assert.fail('the broker hung up'));
    try {
      for (const [topic, payload, own] of messages) {
        const text = typeof payload === 'string' ? payload : JSON.stringify(payload);
        await Promise.race([client.publishAsync(topic, text, { qos: 1, ...own }), closed]);
      }
    } finally {
      closed.catch(() => undefined);
      client.end(true);
    }
  }

  /** A reader in a lasting session, which connects again by itself. */
  async listen(filter: string, options: IClientOptions & { url?: string } = {}) {
    const client = await connectAsync(options.url ?? this.url, {
      protocolVersion: 5,
      clientId: `reader ${filter}`,
      clean: false,
      reconnectPeriod: 200,
      properties: { sessionExpiryInterval: 3600 },
      ...options,
    });
    const messages: any[] = [];
    client.on('error', () => undefined);
    client.on('message', (topic, payload) => messages.push({ topic, ...JSON.parse(`${payload}`) }));
    await client.subscribeAsync(filter, { qos: 1 });
    return { messages, close: () => client.endAsync(true) };
  }

  private secured(rights: string[]) {
    const [cert, key] = [this.file('cert.pem'), this.file('key.pem')];
    const request =
      'req -x509 -newkey rsa:2048 -nodes -subj /CN=broker -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], {
      stdio: 'ignore',
    });
    const { username, password } = MQTT_USER;
    execFileSync('mosquitto_passwd', ['-c', '-b', this.file('users'), username, password]);
    writeFileSync(this.file('rights'), `user ${username}\n${rights.join('\n')}\n`);
    return [
      `certfile ${cert}`,
      `keyfile ${key}`,
      `password_file ${this.file('users')}`,
      `acl_file ${this.file('rights')}`,
    ];
  }
}
