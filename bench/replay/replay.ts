import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median, Random } from '@shiftloop/simulation';
import { StateReader } from '@shiftloop/store';
import { withDatabase } from '../../apps/cli/src/runtime/database';
import { SYSTEM_CLOCK, withOfflineServices } from '../../apps/cli/src/runtime/services';
import { BUSY_START, busyPlant, EVENT_SPACING_MS, writeBusyLog } from '../support/busy-log';
import { printTable, type Target } from '../support/report';

interface Run {
  events: number;
  shuffled: boolean;
  seconds: number;
  megabytes: number;
  /** For each of `STRETCHES` that the log has. */
  pastReadMs: number[];
}

const PAST_READS = 300;

const STRETCH = 100_000;
/** The first events of the stretches that are read. From the second on, the state has its full 90 days of orders. */
const STRETCHES = [0, 300_000, 900_000];

export async function benchReplay(): Promise<Target[]> {
  const runs = [
    await replay(100_000, false),
    await replay(1_000_000, false),
    await replay(1_000_000, true),
  ];
  const [small, large, shuffled] = runs as [Run, Run, Run];
  printTable(
    'shiftloop replay, with a plan for each 1,000 events',
    [
      'Events',
      'Order',
      'Seconds',
      'Peak MB',
      ...STRETCHES.map((first) => `Past state, events from ${first}: ms`),
    ],
    runs.map((run) => [
      run.events,
      run.shuffled ? 'shuffled' : 'by time',
      run.seconds,
      Math.round(run.megabytes),
      ...run.pastReadMs,
    ]),
  );
  return [
    {
      name: 'replay of a million events: MB',
      measured: Math.max(large.megabytes, shuffled.megabytes),
      relation: '<=',
      limit: 500,
    },
    {
      name: 'replay: time for ten times the events',
      measured: large.seconds / small.seconds,
      relation: '<=',
      limit: 12,
    },
    {
      name: 'replay: time shuffled over ordered',
      measured: shuffled.seconds / large.seconds,
      relation: '<=',
      limit: 3,
    },
    {
      name: 'past state: time late in the log over early',
      measured: large.pastReadMs[2]! / large.pastReadMs[1]!,
      relation: '<=',
      limit: 1.25,
    },
    {
      name: 'past state: time for the same days in ten times the log',
      measured: large.pastReadMs[0]! / small.pastReadMs[0]!,
      relation: '<=',
      limit: 1.25,
    },
  ];
}

async function replay(events: number, shuffled: boolean): Promise<Run> {
  const directory = mkdtempSync(join(tmpdir(), 'shiftloop-bench-'));
  const [plant, log, dataDir] = ['plant.json', 'events.jsonl', 'data'].map((name) =>
    join(directory, name),
  ) as [string, string, string];
  try {
    writeFileSync(plant, JSON.stringify(busyPlant()));
    writeBusyLog(log, events, shuffled);
    const started = performance.now();
    const probe = join(__dirname, '..', 'support', 'report-memory.js');
    const { status, stderr } = spawnSync(
      process.execPath,
      ['--require', probe, 'bin/shiftloop.js', 'replay', plant, log, '--data-dir', dataDir],
      { encoding: 'utf8' },
    );
    if (status !== 0) throw new Error(stderr);
    const seconds = (performance.now() - started) / 1000;
    const megabytes = Math.max(
      ...[...stderr.matchAll(/peak megabytes ([\d.]+)/g)].map(([, value]) => Number(value)),
    );
    return { events, shuffled, seconds, megabytes, pastReadMs: await pastReads(dataDir, events) };
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

function pastReads(dataDir: string, events: number): Promise<number[]> {
  return withDatabase({ dataDir }, (database) =>
    withOfflineServices(database, SYSTEM_CLOCK, async (services) => {
      const random = new Random(1);
      const stretches = STRETCHES.filter((first) => first < events).map((first) => ({
        first,
        times: [] as number[],
      }));
      for (let read = 0; read < PAST_READS; read++) {
        for (const { first, times } of stretches) {
          const at =
            BUSY_START + Math.round(random.between(first, first + STRETCH) * EVENT_SPACING_MS);
          const started = performance.now();
          await services.get(StateReader).read('busy', { at });
          times.push(performance.now() - started);
        }
      }
      return stretches.map(({ times }) => median(times));
    }),
  );
}
