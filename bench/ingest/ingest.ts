import { setTimeout as sleep } from 'node:timers/promises';
import { formatInstant, type StateView, sumOf } from '@shiftloop/plant';
import { median } from '@shiftloop/simulation';
import { BUSY_START, busyEvent, busyPlant, EVENT_SPACING_MS } from '../support/busy-log';
import { printTable, type Target } from '../support/report';
import { Server } from '../support/server';
import { bareInserts, saveEach } from './baselines';
import { plantNames, Rig } from './rig';

const PAIRS = 3;
const SAMPLES = 500;
const IDLE_SECONDS = 60;

interface Run {
  rate: number;
  megabytes: number;
  count: number;
  url: string;
}

export function benchIngest(): Promise<Target[]> {
  return Rig.use(async (rig) => {
    // The machine's speed drifts, so whatever is compared takes turns.
    const pairs: { bare: number; ours: Run }[] = [];
    while (pairs.length < PAIRS)
      pairs.push({ bare: await bareInserts(rig, 200_000), ours: await run(rig, 200_000, 1) });
    const { bare, ours } = pairs.sort((a, b) => a.ours.rate / a.bare - b.ours.rate / b.bare)[
      PAIRS >> 1
    ]!;
    const hundred = await run(rig, 200_000, 100);
    const plain = await saveEach(rig, 5000);
    const large = await run(rig, 1_000_000, 1);
    const [early, late] = await latencies([await run(rig, 10_000, 1), large]);
    const row = (name: string, { rate, megabytes }: Run): (string | number)[] => [
      name,
      Math.round(rate),
      Math.round(megabytes),
    ];
    printTable(
      'From a backlog in Kafka to readable state',
      ['', 'Events/s', 'Peak MB'],
      [
        ['bare batched inserts, 200,000', Math.round(bare), undefined],
        ['Nest and save(), 5,000', Math.round(plain), undefined],
        row('200,000', ours),
        row('200,000 in 100 plants', hundred),
        row('1,000,000', large),
      ],
    );
    printTable(
      'Over HTTP',
      ['Events stored', 'One event, ms', 'A read, ms'],
      [
        ['10,000', early!.ingestMs, early!.readMs],
        ['1,000,000', late!.ingestMs, late!.readMs],
      ],
    );
    const target = (
      name: string,
      measured: number,
      relation: Target['relation'],
      limit: number,
    ): Target => ({ name: `ingest: ${name}`, measured, relation, limit });
    return [
      target('rate over bare inserts', ours.rate / bare, '>=', 0.7),
      target('rate over Nest and save()', ours.rate / plain, '>=', 15),
      target('one event, at 1,000,000 over 10,000', late!.ingestMs / early!.ingestMs, '<=', 1.25),
      target('a read, at 1,000,000 over 10,000', late!.readMs / early!.readMs, '<=', 1.25),
      target(
        'memory, backlog of 1,000,000 over 200,000',
        large.megabytes / ours.megabytes,
        '<=',
        1.25,
      ),
      target('CPU of all roles while idle, %', await idleCpu(rig), '<=', 5),
    ];
  });
}

function read(server: Server, plant: string, events: number): Promise<StateView> {
  const at = formatInstant(BUSY_START + (events - 1) * EVENT_SPACING_MS);
  return server.request('GET', `/plants/${plant}/state?at=${at}`);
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
    for (const plant of plants) {
      const { materials } = await read(server, plant, each);
      if (Math.round(sumOf(materials, ({ produced }) => produced)) !== (each * 497) / 500)
        throw new Error(`the state of ${plant} lacks some production`);
    }
    const rate = (1000 * count) / (performance.now() - started);
    return { rate, megabytes: server.peakMegabytes, count, url };
  } finally {
    await server.stop();
  }
}

/** Medians in fresh processes, after as many requests to warm them up. */
async function latencies(runs: Run[]): Promise<{ ingestMs: number; readMs: number }[]> {
  const [plant = ''] = plantNames(1);
  const subjects = await Promise.all(
    runs.map(async ({ url, count }) => ({
      count,
      server: await Server.start(['--role', 'api', '--database-url', url]),
      ingests: [] as number[],
      reads: [] as number[],
    })),
  );
  try {
    for (let sample = 0; sample < 2 * SAMPLES; sample++) {
      for (const { count, server, ingests, reads } of subjects) {
        const started = performance.now();
        await server.request('POST', `/plants/${plant}/events`, busyEvent(count + sample, plant));
        const stored = performance.now();
        await read(server, plant, count + sample + 1);
        ingests.push(stored - started);
        reads.push(performance.now() - stored);
      }
    }
  } finally {
    await Promise.all(subjects.map(({ server }) => server.stop()));
  }
  return subjects.map(({ ingests, reads }) => ({
    ingestMs: median(ingests.slice(SAMPLES)),
    readMs: median(reads.slice(SAMPLES)),
  }));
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
