import { FEWEST_PLACES } from '../../engines/decomposition/two-machines';
import { bestOf, range, spread } from '../../engines/numbers';
import type { Point } from '../../engines/search/lattice';
import type { Estimate } from '../../engines/simulator/estimate';
import type { Tools } from '../../engines/tools';
import { type Plot, plotOf } from '../../plot';
import type { Findings, Study } from '../../study';
import { figure, listed, percent } from '../../wording';
import { sizesInWords } from '../model-file';
import { type Line, readLine } from './line-file';
import { type Performance, profitOf, simulateLine } from './line-performance';
import { complaintsAbout, type Evaluator, evaluatorOf, sizeBuffers } from './size-buffers';

const ORIGIN =
  'After Shi and Gershwin, "An Optimization Method for Production Line Profit Maximization under Probabilistic Waiting Time Constraints". The search is our own.';
/** A difference from the simulation, beyond its interval, that is worth a warning. */
const NOTABLE = 0.01;

interface Check {
  throughputPerCycle: Estimate;
  /** Of the buffer that is nearest to its limit. */
  withinLimit: Estimate | null;
}

export const studyUnreliableLine: Study = (document, inputs, tools) => {
  const line = readLine(document, inputs);
  const evaluator = evaluatorOf(line, tools.seed);
  const {
    point: sizes,
    value: profit,
    isFeasible,
    isExhaustive,
  } = sizeBuffers(line, evaluator, tools);
  const isGiven = line.buffers.every(({ low, high }) => low === high);
  const choice = isFeasible ? `give ${sizesInWords(line.buffers, sizes)}` : 'choose other sizes';

  const elaborate = (): Findings => {
    const performance = evaluator.evaluate(sizes);
    const { throughput, levels, withinLimit } = performance;
    const hasMeasured = line.machines.some(({ measuredRepairs }) => measuredRepairs);
    const model = check(line, sizes, performance, false, tools);
    const measured = hasMeasured ? check(line, sizes, performance, true, tools) : undefined;
    const outcome = isFeasible
      ? `the line then makes ${figure(throughput)} parts a cycle${line.revenuePerPart > 0 ? ` and earns ${figure(profit, 6)} a cycle` : ''}`
      : `with these, ${listed(complaintsAbout(line, sizes, performance))}`;
    const evaluation = evaluator.isSimulated
      ? 'simulation'
      : sizes.length > 1
        ? 'decomposition'
        : 'closed form for two machines';
    const isExact = sizes.length === 1 && isExhaustive;
    return {
      advice: `${choice}: ${outcome}.`,
      method: isGiven
        ? evaluation
        : `${evaluation}, with ${isExhaustive ? 'every size tried' : 'a search of the sizes'}`,
      accuracy: evaluator.isSimulated ? 'simulated' : isExact ? 'exact' : 'approximate',
      origin: ORIGIN,
      figures: {
        feasible: isFeasible,
        throughputPerCycle: throughput,
        profitPerCycle: profit,
        buffers: line.buffers.map(({ after }, index) => ({
          after,
          size: sizes[index],
          meanLevel: levels[index],
          meanWaitMinutes: (line.cycleMinutes * levels[index]!) / throughput,
          withinLimit: withinLimit[index],
        })),
        simulation: model.figures,
        ...(measured && { simulationWithMeasuredRepairs: measured.figures }),
      },
      plots: plotsOf(line, sizes, evaluator),
      warnings: [
        ...evaluator.warnings,
        ...model.warnings,
        ...(measured?.warnings ?? []),
        ...line.buffers
          .filter(({ low, high }, index) => low < high && sizes[index] === high)
          .map(
            ({ after }) => `The buffer after ${after} is at its max. A larger one may earn more.`,
          ),
      ],
    };
  };
  return { choice, elaborate };
};

/** Simulates the advice, and says where that contradicts the model. */
function check(
  line: Line,
  sizes: Point,
  expected: Performance,
  drawsMeasuredRepairs: boolean,
  { seed, progress }: Tools,
): { figures: Check; warnings: string[] } {
  const trial = { seed, stream: 'check', precision: 0.0005, mostMoves: 5e7, progress };
  const { throughput, withinLimit } = simulateLine(line, sizes, { ...trial, drawsMeasuredRepairs });
  const shares = withinLimit.slice(1);
  const atBest = ({ mean, halfWidth }: Estimate): number => mean + halfWidth;
  const hopeful = { ...expected, throughput: atBest(throughput), withinLimit: shares.map(atBest) };
  const complaints = complaintsAbout(line, sizes, hopeful);
  const name = `In simulation${drawsMeasuredRepairs ? ' with the measured repair times' : ''}`;
  const excess = throughput.mean - expected.throughput;
  const warnings =
    complaints.length > 0 && complaintsAbout(line, sizes, expected).length === 0
      ? [`${name} these sizes are not feasible: at best ${listed(complaints)}.`]
      : Math.abs(excess) > throughput.halfWidth + NOTABLE * expected.throughput
        ? [
            `${name} the line makes ${percent(Math.abs(excess) / expected.throughput)} ${excess > 0 ? 'more' : 'less'} than the model says.`,
          ]
        : [];
  const limited = range(sizes.length).filter((index) => line.buffers[index]!.waitLimit);
  const nearest = bestOf(
    limited,
    (index) => line.buffers[index]!.waitLimit!.probability - shares[index]!.mean,
  );
  return {
    figures: { throughputPerCycle: throughput, withinLimit: shares[nearest] ?? null },
    warnings,
  };
}

/** Over the size of the buffer with a limit, or else of the largest. */
function plotsOf(line: Line, sizes: Point, { evaluate }: Evaluator): Plot[] {
  const index = bestOf(range(sizes.length), (one) =>
    line.buffers[one]!.waitLimit ? Infinity : sizes[one]!,
  );
  const [{ after, waitLimit }, size] = [line.buffers[index]!, sizes[index]!];
  const others = [...spread(FEWEST_PLACES, 2 * size + 8, 30), size];
  const tries = new Map(others.map((other) => [other, evaluate(sizes.with(index, other))]));
  const plot = (y: string, valueOf: (performance: Performance, other: number) => number): Plot =>
    plotOf(`places after ${after}`, y, others, (other) => valueOf(tries.get(other)!, other), size);
  return [
    plot('profit per cycle', (performance, other) =>
      profitOf(line, sizes.with(index, other), performance),
    ),
    plot('throughput per cycle', ({ throughput }) => throughput),
    ...(waitLimit
      ? [plot('share within the limit', ({ withinLimit }) => withinLimit[index]!)]
      : []),
  ];
}
