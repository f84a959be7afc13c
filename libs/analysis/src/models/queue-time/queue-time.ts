import { ensure, Field, kinds, Optional } from '@shiftloop/plant';
import { range, spread } from '../../engines/numbers';
import type { Point } from '../../engines/search/lattice';
import { search } from '../../engines/search/search';
import { ReliabilityFile, reliabilityOf } from '../../inputs/reliability';
import { plotOf } from '../../plot';
import { Refusal } from '../../refusal';
import type { Findings, Study } from '../../study';
import { figure, listed, percent } from '../../wording';
import { checkList, readModel } from '../model-file';
import { fluidModel } from './lattice';
import { simulateFluid } from './simulate-fluid';
import type { Flows, Stage } from './stages';

const ORIGIN =
  'After Carabelli, Tolio and Magnanini, "An analytical method for the performance evaluation of two-stage production systems with queue-time constraints and state-dependent hedging point policies". The lattice is our own, and late parts are still processed.';
const MOST_MACHINES = 6;
/** With more whole levels than this, they are tried in larger steps. */
const MOST_LEVELS = 100;
/** Up to the highest level that can be of use. */
const CELLS = { search: 100, result: 1000 };

class StageFile extends ReliabilityFile {
  @Field(kinds.listOf(kinds.identifier)) machines!: string[];
  @Field(kinds.positiveAmount) ratePerHour!: number;
}

class QueueTimeFile {
  @Field(kinds.shape(StageFile)) upstream!: StageFile;
  @Field(kinds.shape(StageFile)) downstream!: StageFile;
  @Field(kinds.positiveAmount) limitHours!: number;
  @Field(kinds.positiveAmount) revenuePerPart!: number;
  @Field(kinds.amount) lateCost!: number;
  @Optional(kinds.positiveAmount) levelStep?: number;
}

export const studyQueueTime: Study = (document, inputs, { seed, progress }) => {
  const file = readModel(QueueTimeFile, document);
  const [upstream, downstream] = (['upstream', 'downstream'] as const).map((name): Stage => {
    const { machines, ratePerHour } = file[name];
    checkList(
      `${name} machines`,
      machines.map((id) => ({ id })),
      1,
      MOST_MACHINES,
    );
    const reliability = reliabilityOf(file[name], name, machines, 'shifts', inputs);
    return { ...reliability, machines: machines.length, rate: ratePerHour };
  }) as [Stage, Stage];
  const stages = { upstream, downstream, limit: file.limitHours };
  // Any part behind more than this is late.
  const deepest = downstream.machines * downstream.rate * file.limitHours;
  const step = file.levelStep ?? Math.ceil(deepest / MOST_LEVELS);
  const top = Math.max(1, Math.floor(deepest / step + 1e-9));
  if (top > 10 * MOST_LEVELS)
    throw new Refusal(
      'oversized',
      `levelStep ${step} makes ${figure(top)} levels, and the most is ${10 * MOST_LEVELS}`,
    );

  const profitOf = ({ throughput, late }: Flows): number =>
    file.revenuePerPart * (throughput - late) - file.lateCost * late;
  const modelOf = (cells: number): ((levels: Point) => Flows) =>
    fluidModel(stages, step, Math.ceil(cells / top));
  const [rough, known] = [modelOf(CELLS.search), new Map<string, number>()];
  const profitAt = (levels: Point): number =>
    ensure(
      known,
      levels.join(),
      () => (progress(`searching the levels, try ${known.size}`), profitOf(rough(levels))),
    );
  const counts = range(downstream.machines + 1);
  const bestAmong = (start: Point, levelsOf: (point: Point) => Point): Point =>
    levelsOf(
      search({
        spans: start.map(() => ({ low: 0, high: top })),
        start,
        effort: 27,
        scoreOf: (point) => ({ value: profitAt(levelsOf(point)) }),
      }).point,
    );
  const single = bestAmong([Math.round(top / 3)], ([level]) => counts.map(() => level!));
  const best = bestAmong(
    counts.map((up) => Math.round((single[0]! * up) / downstream.machines)),
    (point) => point,
  );
  const inParts = (level: number): number => Number((level * step).toPrecision(12));
  const choice = `stop releasing at ${listed(best.map((level) => figure(inParts(level))))} parts when ${listed(counts.map(String))} downstream machines are up`;

  const elaborate = (): Findings => {
    const [flows, singleFlows] = [best, single].map(modelOf(CELLS.result)) as [Flows, Flows];
    const simulation = simulateFluid(stages, best.map(inParts), seed);
    const figuresOf = (one: Flows): object => ({
      throughputPerHour: one.throughput,
      latePerHour: one.late,
      profitPerHour: profitOf(one),
    });
    const highest = best.at(-1)!;
    return {
      advice: `${choice}: ${figure(flows.throughput)} parts an hour then pass, ${percent(flows.late / flows.throughput || 0)} of them late, and earn ${figure(profitOf(flows))} against ${figure(profitOf(singleFlows))} with the best single level.`,
      method: 'Markov chains on two lattices, extrapolated, with a search of the levels',
      accuracy: 'approximate',
      origin: ORIGIN,
      figures: {
        ...figuresOf(flows),
        levels: best.map((level, machinesUp) => ({ machinesUp, level: inParts(level) })),
        singleLevel: { level: inParts(single[0]!), ...figuresOf(singleFlows) },
        simulation: { throughputPerHour: simulation.throughput, latePerHour: simulation.late },
      },
      plots: [
        plotOf(
          'level with all machines up',
          'profit per hour',
          spread(0, top, 20).map(inParts),
          (level) => profitAt(best.with(-1, Math.round(level / step))),
          inParts(highest),
        ),
      ],
      warnings: (['throughput', 'late'] as const)
        .filter(
          (name) =>
            Math.abs(simulation[name].mean - flows[name]) >
            simulation[name].halfWidth + 0.005 * flows.throughput,
        )
        .map(
          (name) =>
            `The lattice is too coarse for these rates: ${name} is ${figure(simulation[name].mean)} an hour in simulation.`,
        ),
    };
  };
  return { choice, elaborate };
};
