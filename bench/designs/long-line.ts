import { Random, sumOf } from '@shiftloop/plant';
import { mean, median } from '@shiftloop/simulation';
import { randomLine } from '../../test/support/random-lines';
import { range } from '../../libs/analysis/src/engines/numbers';
import { decomposed, simulateLine } from '../../libs/analysis/src/models/line/line-performance';
import { printTable, type Target } from '../support/report';

const LINES = 20;
const MACHINES = 30;
const PRECISION = 0.005;

/** Lines of 30 machines with 10 to 50 places in each buffer, decomposed and simulated. */
export function benchLongLine(): Target[] {
  const random = new Random(1, 'long lines');
  const cases = range(LINES).map(() => ({
    line: randomLine(random, MACHINES),
    sizes: range(MACHINES - 1).map(() => random.pick(range(41, 10))!),
  }));
  const measure = ({ line, sizes }: (typeof cases)[number]): number[] => {
    const trial = { seed: 1, stream: 'bench', precision: PRECISION, mostMoves: 1e9 };
    const [model, modelMs] = timed(50, () => decomposed(line, sizes));
    const [simulated, simulationMs] = timed(3, () => simulateLine(line, sizes, trial));
    return [modelMs, simulationMs, model.throughput / simulated.throughput.mean - 1];
  };
  // Once before, so that both are compiled.
  measure(cases[0]!);
  const rows = cases.map(measure);
  const column = (index: number): number[] => rows.map((row) => row[index]!);
  const ratios = rows.map(([modelMs, simulationMs]) => simulationMs! / modelMs!);
  const summary = (name: string, values: number[]): (string | number)[] => [
    name,
    Math.min(...values),
    median(values),
    mean(values),
    Math.max(...values),
  ];
  printTable(
    `${LINES} random lines of ${MACHINES} machines`,
    ['', 'Least', 'Median', 'Mean', 'Most'],
    [
      summary('Decomposition: ms', column(0)),
      summary('Simulation to ±0.5%: ms', column(1)),
      summary('Times as fast', ratios),
      summary(
        'Throughput above the simulated: %',
        column(2).map((error) => 100 * error),
      ),
    ],
  );
  const measured = sumOf(column(1), Number) / sumOf(column(0), Number);
  return [
    {
      name: "30 machines: simulation's time over decomposition's",
      measured,
      relation: '>=',
      limit: 100,
    },
  ];
}

function timed<T>(repeats: number, work: () => T): [T, ms: number] {
  const began = performance.now();
  const results = range(repeats).map(work);
  return [results[0]!, (performance.now() - began) / repeats];
}
