import { sumOf } from '@shiftloop/plant';
import { efficiencyOf } from '../../engines/decomposition/two-machines';
import { bestOf } from '../../engines/numbers';
import type { Point } from '../../engines/search/lattice';
import { type Found, search } from '../../engines/search/search';
import type { Tools } from '../../engines/tools';
import { Refusal } from '../../refusal';
import { figure, listed, percent } from '../../wording';
import type { Line, Machine } from './line-file';
import { decomposed, type Performance, profitOf, simulated } from './line-performance';

interface Requirement {
  /** As a share. At 0 or below it is met. */
  miss: number;
  complaint(): string;
}

export interface Evaluator {
  isSimulated: boolean;
  evaluate: (sizes: Point) => Performance;
  warnings: string[];
}

const BY_DECOMPOSITION = { effort: 3400, mostBuffers: 50 };
const BY_SIMULATION = { effort: 27, mostBuffers: 10 };
/** With fewer failures of a machine, a simulation knows its time down to no better than 15%. */
const FEWEST_FAILURES = 100;

/** Decomposition needs one cycle for all. Otherwise every try is simulated with the same failures. */
export function evaluatorOf(line: Line, seed: number): Evaluator {
  const isSimulated = line.machines.some(({ cycle }) => cycle !== 1);
  const trial = { seed, stream: 'search', precision: 0, mostMoves: 1_500_000 };
  const failuresOf = ({ failure }: Machine): number =>
    (failure * trial.mostMoves) / line.machines.length;
  const rarest = bestOf(line.machines, (machine) => -failuresOf(machine));
  const doubt = `Each simulated try has only about ${figure(failuresOf(rarest), 2)} failures of ${rarest.id}, so the advice is rough. Try another --seed, or count in larger lots.`;
  return {
    isSimulated,
    warnings: isSimulated && failuresOf(rarest) < FEWEST_FAILURES ? [doubt] : [],
    evaluate: (sizes) => (isSimulated ? simulated(line, sizes, trial) : decomposed(line, sizes)),
  };
}

/** The most profitable sizes. Only if all are fixed may they miss the requirements. */
export function sizeBuffers(
  line: Line,
  evaluator: Evaluator,
  { progress }: Pick<Tools, 'progress'>,
): Found {
  const { effort, mostBuffers } = evaluator.isSimulated ? BY_SIMULATION : BY_DECOMPOSITION;
  const free = line.buffers.filter(({ low, high }) => low < high).length;
  if (free > mostBuffers)
    throw new Refusal(
      'oversized',
      `it has ${free} buffers to size, and ${evaluator.isSimulated ? 'with unequal cycles ' : ''}the most is ${mostBuffers}. Give some a size`,
    );
  if (free > 0) refuseHopeless(line, evaluator);

  let tries = 0;
  const found = search({
    spans: line.buffers,
    start: line.machines.slice(1).map(({ repair }) => Math.round(1 / repair)),
    effort,
    scoreOf(sizes) {
      progress(`sizing the buffers, try ${++tries}`);
      const performance = evaluator.evaluate(sizes);
      return {
        value: profitOf(line, sizes, performance),
        misses: requirementsOf(line, sizes, performance).map(({ miss }) => miss),
      };
    },
  });
  if (found.isFeasible || free === 0) return found;
  const complaints = complaintsAbout(line, found.point, evaluator.evaluate(found.point));
  throw new Refusal(
    'infeasible',
    `no sizes ${found.isExhaustive ? '' : 'were found that '}meet targetPerCycle and the limits together. The nearest are ${listed(found.point.map(String))}, where ${listed(complaints)}`,
  );
}

export function complaintsAbout(line: Line, sizes: Point, performance: Performance): string[] {
  return requirementsOf(line, sizes, performance)
    .filter(({ miss }) => miss > 0)
    .map((requirement) => requirement.complaint());
}

function requirementsOf(line: Line, sizes: Point, performance: Performance): Requirement[] {
  const { targetPerCycle, totalPlaces, buffers } = line;
  const { throughput, withinLimit } = performance;
  const requirements: Requirement[] = [];
  if (targetPerCycle)
    requirements.push({
      miss: 1 - throughput / targetPerCycle,
      complaint: () =>
        `the line makes ${figure(throughput)} parts a cycle, not the target of ${targetPerCycle}`,
    });
  if (totalPlaces)
    requirements.push({
      miss: sumOf(sizes, Number) / totalPlaces - 1,
      complaint: () => `the buffers hold ${sumOf(sizes, Number)}, more than totalPlaces`,
    });
  buffers.forEach(({ after, waitLimit }, index) => {
    if (waitLimit)
      requirements.push({
        miss: waitLimit.probability - withinLimit[index]!,
        complaint: () =>
          `${percent(withinLimit[index]!)} of the parts after ${after} keep the wait limit, not ${percent(waitLimit.probability)}`,
      });
  });
  return requirements;
}

function refuseHopeless(line: Line, evaluator: Evaluator): void {
  const { machines, buffers, targetPerCycle = 0, totalPlaces = Infinity } = line;
  const refuse = (reason: string): never => {
    throw new Refusal('infeasible', reason);
  };
  const alone = (machine: Machine): number => efficiencyOf(machine) / machine.cycle;
  const slowest = bestOf(machines, (machine) => -alone(machine));
  const target = `targetPerCycle is ${targetPerCycle}`;
  if (targetPerCycle >= alone(slowest))
    refuse(
      `${target}, but the bottleneck ${slowest.id} makes only ${figure(alone(slowest))} parts a cycle even by itself`,
    );
  const { throughput } = evaluator.evaluate(buffers.map(({ high }) => high));
  if (targetPerCycle > throughput)
    refuse(
      `${target}, but with every buffer at its max the line makes only ${figure(throughput)} parts a cycle`,
    );
  const fewest = sumOf(buffers, ({ low }) => low);
  if (fewest > totalPlaces)
    refuse(`totalPlaces is ${totalPlaces}, but the buffers hold at least ${fewest}`);
}
