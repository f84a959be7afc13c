import assert from 'node:assert';
import { type ChildProcess, execFile, spawn, spawnSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from '@shiftloop/store';
import { eventually } from './eventually';

const execute = promisify(execFile);
// The benchmarks load this file from dist.
const ROOT = dirname(require.resolve('#package'));
const POM = join(ROOT, 'test', 'kafka', 'pom.xml');
const JARS = join(
  ROOT,
  '.cache',
  `kafka-${createHash('sha256').update(readFileSync(POM)).digest('hex').slice(0, 8)}`,
);

const CLASS_PATH = join(JARS, '*');
export const SASL_USER = { username: 'plant', password: 'only-for-this-test' };

export const canRun = (program: string, flag: string) => spawnSync(program, [flag]).status === 0;

const javaVersion = Number(
  /version "(\d+)/.exec(spawnSync('java', ['-version'], { encoding: 'utf8' }).stderr ?? '')?.[1],
);
export const NO_JAVA =
  javaVersion >= 17 && (existsSync(JARS) || canRun('mvn', '-v'))
    ? undefined
    : 'it needs Java 17 or later with Maven';

async function fetchJars() {
  if (existsSync(JARS)) return;
  const partial = `${JARS}.${process.pid}`;
  await execute('mvn', [
    '-q',
    '-B',
    '-f',
    POM,
    'dependency:copy-dependencies',
    `-DoutputDirectory=${partial}`,
  ]);
  if (existsSync(JARS)) rmSync(partial, { recursive: true });
  else renameSync(partial, JARS);
}

/** What a program in test/kafka prints. */
export async function runJava(program: string, args: string[] = [], input = '') {
  await fetchJars();
  const source = join(ROOT, 'test', 'kafka', `${program}.java`);
  const running = execute('java', ['-cp', CLASS_PATH, source, ...args]);
  running.child.stdin!.end(input);
  return (await running).stdout;
}

/** One Apache Kafka node on loopback, with a plain listener and one for SASL over TLS. */
export class KafkaBroker {
  private process?: ChildProcess;

  private constructor(
    readonly address: string,
    readonly secureAddress: string,
    private readonly directory: string,
  ) {}

  /** With `through`, clients are told to reach it at that port, where a proxy can stand. */
  static async create(through?: number) {
    await fetchJars();
    const directory = mkdtempSync(join(tmpdir(), 'shiftloop-kafka-'));
    const [plain, secure, controller] = await Promise.all([freePort(), freePort(), freePort()]);
    const store = [
      '-keystore',
      join(directory, 'keys.p12'),
      '-storepass',
      'unused',
      '-alias',
      'broker',
    ];
    await execute('keytool', [
      '-genkeypair',
      ...store,
      '-keyalg',
      'EC',
      '-dname',
      'CN=localhost',
      '-ext',
      'SAN=ip:127.0.0.1',
    ]);
    await execute('keytool', ['-exportcert', ...store, '-rfc', '-file', join(directory, 'ca.pem')]);

    const security = 'org.apache.kafka.common.security';
    const settings = {
      'process.roles': 'broker,controller',
      'node.id': 1,
      'controller.quorum.voters': `1@127.0.0.1:${controller}`,
      'controller.listener.names': 'CONTROLLER',
      'listener.security.protocol.map':
        'PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT',
      listeners: `PLAINTEXT://127.0.0.1:${plain},SASL_SSL://127.0.0.1:${secure},CONTROLLER://127.0.0.1:${controller}`,
      'advertised.listeners': `PLAINTEXT://127.0.0.1:${through ?? plain},SASL_SSL://127.0.0.1:${secure}`,
      'log.dirs': join(directory, 'data'),
      'auto.create.topics.enable': false,
      'num.partitions': 2,
      'offsets.topic.num.partitions': 1,
      'offsets.topic.replication.factor': 1,
      'transaction.state.log.num.partitions': 1,
      'transaction.state.log.replication.factor': 1,
      'transaction.state.log.min.isr': 1,
      'group.initial.rebalance.delay.ms': 0,
      'ssl.keystore.location': join(directory, 'keys.p12'),
      'ssl.keystore.type': 'PKCS12',
      'ssl.keystore.password': 'unused',
      'sasl.enabled.mechanisms': 'PLAIN,SCRAM-SHA-512',
      'listener.name.sasl_ssl.plain.sasl.jaas.config': `${security}.plain.PlainLoginModule required user_${SASL_USER.username}="${SASL_USER.password}";`,
      'listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config': `${security}.scram.ScramLoginModule required;`,
    };
    const file = join(directory, 'server.properties');
    writeFileSync(
      file,
      Object.entries(settings)
        .map(([key, value]) => `${key}=${value}\n`)
        .join(''),
    );
    const scram = `SCRAM-SHA-512=[name=${SASL_USER.username},password=${SASL_USER.password}]`;
    await execute('java', [
      '-cp',
      CLASS_PATH,
      'kafka.tools.StorageTool',
      'format',
      `--cluster-id=${randomBytes(16).toString('base64url')}`,
      '-c',
      file,
      '--add-scram',
      scram,
    ]);
    return new KafkaBroker(`127.0.0.1:${plain}`, `127.0.0.1:${secure}`, directory);
  }

  get caFile() {
    return join(this.directory, 'ca.pem');
  }

  /** The file in which a partition's first records are. */
  segmentOf(topic: string, partition: number) {
    return join(this.directory, 'data', `${topic}-${partition}`, `${'0'.repeat(20)}.log`);
  }

  async start() {
    const args = [
      '-Xmx512m',
      '-XX:TieredStopAtLevel=1',
      '-cp',
      CLASS_PATH,
      'kafka.Kafka',
      join(this.directory, 'server.properties'),
    ];
    this.process = spawn('java', args, { stdio: ['ignore', 'ignore', 'pipe'] });
    let log = '';
    this.process.stderr!.on(
      'data',
      (text) => (log = log.includes('Kafka Server started') ? log : log.slice(-3000) + text),
    );
    await eventually(() => assert(log.includes('Kafka Server started'), log));
  }

  async stop(signal: NodeJS.Signals = 'SIGTERM') {
    const { process } = this;
    this.process = undefined;
    if (process?.kill(signal)) await once(process, 'exit');
  }

  async destroy() {
    await this.stop('SIGKILL');
    rmSync(this.directory, { recursive: true, force: true });
  }
}
