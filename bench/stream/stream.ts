import { mkdtempSync, rmSync } from 'node:fs';
import { type ClientRequest, get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { busyEvent, busyPlant } from '../support/busy-log';
import { printTable, type Target } from '../support/report';
import { Server } from '../support/server';

const REQUESTS = 300;
const EVENTS_IN_A_REQUEST = 5;
const PAUSE_MS = 17;

export async function benchStream(): Promise<Target[]> {
  const directory = mkdtempSync(join(tmpdir(), 'shiftloop-bench-'));
  const server = await Server.start(['--role', 'api', '--data-dir', directory]);
  try {
    const { url } = server;
    const [one, many] = [await delays(url, 1), await delays(url, 200)];
    const at = (sorted: number[], share: number): number =>
      sorted[Math.floor(share * sorted.length)]!;
    printTable(
      'From acknowledgement to delivery',
      ['Streams', 'Median ms', '95th percentile ms'],
      [
        [1, at(one, 0.5), at(one, 0.95)],
        [200, at(many, 0.5), at(many, 0.95)],
      ],
    );
    return [
      {
        name: 'stream: 95th percentile with 200 over 1',
        measured: at(many, 0.95) / at(one, 0.95),
        relation: '<=',
        limit: 3,
      },
    ];
  } finally {
    await server.stop();
    rmSync(directory, { recursive: true, force: true });
  }
}

/** For every request and stream, sorted. */
async function delays(server: string, streams: number): Promise<number[]> {
  const plant = `followed-by-${streams}`;
  const url = `${server}/v1/plants/${plant}`;
  await fetch(url, { method: 'PUT', body: JSON.stringify(busyPlant(plant)) });
  const followers = await Promise.all(
    Array.from({ length: streams }, () => follow(`${url}/stream`)),
  );

  const acknowledged = new Map<number, number>();
  for (let request = 0; request < REQUESTS; request++) {
    const events = Array.from({ length: EVENTS_IN_A_REQUEST }, (_, index) =>
      busyEvent(request * EVENTS_IN_A_REQUEST + index, plant),
    );
    const answer = await fetch(`${url}/events`, { method: 'POST', body: JSON.stringify(events) });
    acknowledged.set(((await answer.json()) as { position: number }).position, performance.now());
    await sleep(PAUSE_MS);
  }
  await sleep(2000);

  return followers
    .flatMap(({ request, arrivals }) => {
      request.destroy();
      return [...acknowledged].map(([position, time]) => {
        if (!arrivals.has(position)) throw new Error(`a stream missed position ${position}`);
        return Math.max(0, arrivals.get(position)! - time);
      });
    })
    .sort((a, b) => a - b);
}

function follow(url: string): Promise<{ request: ClientRequest; arrivals: Map<number, number> }> {
  return new Promise((resolve, reject) => {
    const arrivals = new Map<number, number>();
    const request = get(url, (response) => {
      createInterface(response)
        .on(
          'line',
          (line) =>
            line.startsWith('id: ') && arrivals.set(Number(line.slice(4)), performance.now()),
        )
        .on('error', () => undefined);
      resolve({ request, arrivals });
    }).on('error', reject);
  });
}
