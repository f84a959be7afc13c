import { cpus } from 'node:os';
import 'reflect-metadata';
import { print } from '../apps/cli/src/output/terminal';
import { benchBatches } from './batches/batches';
import { benchDashboard } from './dashboard/dashboard';
import { benchBufferSearch } from './designs/buffer-search';
import { benchLearning } from './designs/learning';
import { benchLongLine } from './designs/long-line';
import { benchMarkovChain } from './designs/markov-chain';
import { benchBills } from './imports/bills';
import { benchIngest } from './ingest/ingest';
import { benchMakeToOrder } from './orders/make-to-order';
import { benchOrderBook } from './orders/order-book';
import { benchReplay } from './replay/replay';
import { benchDemoWeek } from './shop-floor/demo-week';
import { benchJobShops } from './shop-floor/job-shops';
import { benchLargeFloor } from './shop-floor/large-floor';
import { benchStream } from './stream/stream';
import { printTargets, type Target } from './support/report';
import { benchShapes } from './workforce/shapes';
import { benchWorkforce } from './workforce/workforce';

const BENCHMARKS: Record<string, () => Target[] | Promise<Target[]>> = {
  workforce: benchWorkforce,
  shapes: benchShapes,
  'order-book': benchOrderBook,
  'make-to-order': benchMakeToOrder,
  'job-shops': benchJobShops,
  'demo-week': benchDemoWeek,
  'large-floor': benchLargeFloor,
  batches: benchBatches,
  'buffer-search': benchBufferSearch,
  'long-line': benchLongLine,
  'markov-chain': benchMarkovChain,
  learning: benchLearning,
  bills: benchBills,
  replay: benchReplay,
  stream: benchStream,
  dashboard: benchDashboard,
  ingest: benchIngest,
};

async function main(names: string[]): Promise<void> {
  const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
  if (unknown)
    throw new Error(
      `unknown benchmark "${unknown}": choose from ${Object.keys(BENCHMARKS).join(', ')}`,
    );
  print(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}`);
  const targets: Target[] = [];
  for (const name of names.length > 0 ? names : Object.keys(BENCHMARKS))
    targets.push(...(await BENCHMARKS[name]!()));
  printTargets(targets);
}

void main(process.argv.slice(2));
