import { setTimeout as sleep } from 'node:timers/promises';
import { formatInstant, type StateView, sumOf } from '@shiftloop/plant';
import { median } from '@shiftloop/simulation';
import { BUSY_START, busyEvent, busyPlant, EVENT_SPACING_MS } from '../support/busy-log';
import { printTable, type Target } from '../support/report';
import { Server } from '../support/server';
import { bareInserts, saveEach } from './baselines';
import { plantNames, Rig } from './rig';

const SAMPLES = 500;
const IDLE_SECONDS = 60;

interface Run {
  rate: number;
  megabytes: number;
  ingestMs: number;
  readMs: number;
}

export function benchIngest(): Promise<Target[]> {
  return Rig.use(async (rig) => {
    const small = await run(rig, 10_000, 1);
    const bare = await bareInserts(rig, 200_000);
    const one = await run(rig, 200_000, 1);
    const hundred = await run(rig, 200_000, 100);
    const large = await run(rig, 1_000_000, 1);
    const plain = await saveEach(rig, 5000);
    const row = (name: string, { rate, megabytes, ingestMs, readMs }: Run): (string | number)[] => [
      name,
      Math.round(rate),
      Math.round(megabytes),
      ingestMs,
      readMs,
    ];
    printTable(
      'From a backlog in Kafka to readable state',
      ['', 'Events/s', 'Peak MB', 'Then one event, ms', 'Then a read, ms'],
      [
        ['bare batched inserts, 200,000', Math.round(bare)],
        ['Nest and save(), 5,000', Math.round(plain)],
        row('10,000', small),
        row('200,000', one),
        row('200,000 in 100 plants', hundred),
        row('1,000,000', large),
      ],
    );
    const target = (
      name: string,
      measured: number,
      relation: Target['relation'],
      limit: number,
    ): Target => ({ name: `ingest: ${name}`, measured, relation, limit });
    return [
      target('rate over bare inserts', one.rate / bare, '>=', 0.5),
      target('rate over Nest and save()', one.rate / plain, '>=', 15),
      target('one event, at 1,000,000 over 10,000', large.ingestMs / small.ingestMs, '<=', 1.25),
      target('a read, at 1,000,000 over 10,000', large.readMs / small.readMs, '<=', 1.25),
      target(
        'memory, backlog of 1,000,000 over 200,000',
        large.megabytes / one.megabytes,
        '<=',
        1.25,
      ),
      target('CPU of all roles while idle, %', await idleCpu(rig), '<=', 5),
    ];
  });
}

async function serverFor(rig: Rig, topic: string, roles: string, url: string): Promise<Server> {
  const kafka = [
    '--kafka-brokers',
    rig.broker.address,
    '--kafka-group',
    topic,
    '--input-topics',
    topic,
  ];
  return Server.start(['--role', roles, '--database-url', url, ...kafka]);
}

/** From the moment that the consumer has joined its group until every plant's state is read. */
async function run(rig: Rig, count: number, plantCount: number): Promise<Run> {
  const [topic, url, plants] = [
    await rig.newTopic(),
    await rig.newDatabase(),
    plantNames(plantCount),
  ];
  const api = await Server.start(['--role', 'api', '--database-url', url]);
  for (const plant of plants) await api.request('PUT', `/plants/${plant}`, busyPlant(plant));
  await api.stop();
  await rig.produce(topic, count, plants);

  const server = await serverFor(rig, topic, 'ingest,api', url);
  try {
    while (!(await fetch(`${server.url}/health/ready`)).ok) await sleep(5);
    const started = performance.now();
    const stored = async (): Promise<number> => {
      const { items } = await server.request<{ items: { position: number }[] }>(
        'GET',
        '/plants?limit=1000',
      );
      return sumOf(items, ({ position }) => position - 1);
    };
    while ((await stored()) < count) await sleep(50);
    const each = count / plantCount;
    const read = (plant: string, events: number): Promise<StateView> =>
      server.request(
        'GET',
        `/plants/${plant}/state?at=${formatInstant(BUSY_START + (events - 1) * EVENT_SPACING_MS)}`,
      );
    for (const plant of plants) {
      const { materials } = await read(plant, each);
      if (Math.round(sumOf(materials, ({ produced }) => produced)) !== (each * 497) / 500)
        throw new Error(`the state of ${plant} lacks some production`);
    }
    const rate = (1000 * count) / (performance.now() - started);
    const megabytes = server.peakMegabytes;

    const [ingests, reads]: [number[], number[]] = [[], []];
    // The first half warms the process up, which a long backlog has done and a short one has not.
    for (let index = each; index < each + 2 * SAMPLES; index++) {
      const before = performance.now();
      await server.request('POST', `/plants/${plants[0]}/events`, busyEvent(index, plants[0]));
      ingests.push(performance.now() - before);
      await read(plants[0]!, index + 1);
      reads.push(performance.now() - before - ingests.at(-1)!);
    }
    return {
      rate,
      megabytes,
      ingestMs: median(ingests.slice(SAMPLES)),
      readMs: median(reads.slice(SAMPLES)),
    };
  } finally {
    await server.stop();
  }
}

async function idleCpu(rig: Rig): Promise<number> {
  const server = await serverFor(
    rig,
    await rig.newTopic(),
    'ingest,controller,api',
    await rig.newDatabase(),
  );
  try {
    await sleep(5000);
    const before = await server.cpuSeconds();
    await sleep(IDLE_SECONDS * 1000);
    return (100 * ((await server.cpuSeconds()) - before)) / IDLE_SECONDS;
  } finally {
    await server.stop();
  }
}
