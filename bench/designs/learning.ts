import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyze, type Kind } from '@shiftloop/analysis';
import { Random, readDocument } from '@shiftloop/plant';
import { range } from '../../libs/analysis/src/engines/numbers';
import { printTable, type Target } from '../support/report';

type Model = Record<string, unknown>;

const SEEDS = [1, 2, 3];

/** What is learned, beside the exact answer on each example and the best rule on a large case. */
export async function benchLearning(): Promise<Target[]> {
  const rows: string[][] = [];
  for (const [name, kind, model] of cases())
    for (const seed of SEEDS) {
      const { accuracy, figures } = await analyze(kind, model, { seed });
      const methods = figures.methods as { name: string; totalPlaces: number }[] | undefined;
      const outcome = methods?.map((one) => `${one.name}: ${one.totalPlaces} places`).join(', ');
      rows.push([name, `${seed}`, accuracy, outcome ?? (figures.comparison as string)]);
    }
  printTable('Learned policies and surrogates', ['Case', 'Seed', 'Accuracy', 'Outcome'], rows);
  return [];
}

function cases(): [name: string, kind: Kind, model: Model][] {
  const random = new Random(1, 'large cases');
  const example = (name: string): Model =>
    readDocument(readFileSync(join('examples', 'designs', `${name}.yaml`))) as Model;
  const buffers = (count: number, more: object): object[] =>
    range(count).map((index) => ({ after: `m${index}`, ...more }));
  const stations = (count: number): Model => ({
    stations: range(count).map((index) => ({
      id: `m${index}`,
      ratePerHour: random.between(0.9, 1.3),
    })),
    buffers: buffers(count - 1, { max: 30 }),
    targetPerHour: 0.78,
  });
  const route = range(20).map(() => ({
    tool: random.pick([...'ABCDEF']),
    hours: random.pick([1, 2, 3, 4]),
  }));
  const [machine] = example('energy-line').machines as object[];
  const machines = [12, 11, 10, 13, 12, 14].map((ratePerHour, index) => ({
    ...machine,
    id: `m${index}`,
    ratePerHour,
  }));
  return [
    ['4 stations', 'line', example('line-stations')],
    ['12 stations', 'line', stations(12)],
    ['40 stations', 'line', stations(40)],
    ['reentrant, buffers of 12', 'dispatch', example('dispatch')],
    ['reentrant, buffers of 150', 'dispatch', { ...example('dispatch'), bufferSize: 150 }],
    ['fab of 4 steps', 'dispatch', example('dispatch-fab')],
    ['fab of 20 steps', 'dispatch', { route, lots: 20 }],
    ['one machine', 'energy', example('energy')],
    [
      'one machine, steady times',
      'energy',
      { ...example('energy'), variation: { demand: 0.4, production: 0.2, warmUp: 0 } },
    ],
    ['line of 2 machines', 'energy', example('energy-line')],
    [
      'line of 6 machines',
      'energy',
      { ...example('energy-line'), machines, buffers: buffers(5, { size: 10 }), partWorthKwh: 15 },
    ],
  ];
}
