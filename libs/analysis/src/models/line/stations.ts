import { Field, kinds, Optional } from '@shiftloop/plant';
import { bestOf, range, spread } from '../../engines/numbers';
import { workRate } from '../../inputs/output';
import { curveOf } from '../../plot';
import { Refusal } from '../../refusal';
import type { Findings, Study } from '../../study';
import { counted, figure } from '../../wording';
import {
  BufferFile,
  buffersInOrder,
  checkList,
  complain,
  readModel,
  sizesInWords,
  spanOf,
} from '../model-file';
import { Allocator, PARTS, totalOf } from './allocator';
import { simulatedThroughput } from './station-line';

const ORIGIN =
  'After Kloos and Schwarz, "A Structure-Informed Convolutional Neural Network Surrogate Approach for Integrated Performance Evaluation & Optimization of Flow Lines via Mixed-Integer Programming". Their network is unpublished, and this one is our reading of the abstract.';
const MOST_STATIONS = 40;
const USUAL_MAX = 100;

class StationFile {
  @Field(kinds.identifier) id!: string;
  @Optional(kinds.positiveAmount) ratePerHour?: number;
}

class StationsFile {
  @Field(kinds.listOf(kinds.shape(StationFile))) stations!: StationFile[];
  @Field(kinds.listOf(kinds.shape(BufferFile))) buffers!: BufferFile[];
  @Field(kinds.amount) targetPerHour = 0;
}

export const studyStations: Study = (document, inputs, tools) => {
  const file = readModel(StationsFile, document);
  const { stations, targetPerHour: target } = file;
  checkList('stations', stations, 2, MOST_STATIONS);
  const buffers = buffersInOrder(stations, file.buffers);
  const spans = buffers.map((buffer) => spanOf(buffer, 0, USUAL_MAX));
  const free = spans.filter(({ low, high }) => low < high).length;
  complain(free > 0 && target === 0 && 'targetPerHour is missing: it is needed to size a buffer');
  const rates = stations.map(({ id, ratePerHour }) =>
    inputs.take(`${id}.ratePerHour`, ratePerHour, (log) => workRate(log, 'machine', id)),
  );
  const slowest = bestOf(range(rates.length), (index) => -rates[index]!);
  if (free > 0 && target >= rates[slowest]!)
    throw new Refusal(
      'infeasible',
      `targetPerHour is ${target}, but the bottleneck ${stations[slowest]!.id} makes only ${figure(rates[slowest]!)} even by itself`,
    );

  const allocator = new Allocator({ rates, spans }, target, tools);
  const { places } = allocator.winner;
  const throughput = allocator.throughputOf(places);
  const feasible = throughput >= target;
  const choice = feasible ? `give ${sizesInWords(buffers, places)}` : 'choose other sizes';
  const elaborate = (): Findings => {
    const contenders = allocator.allContenders();
    const simulation = simulatedThroughput(rates, PARTS, tools.seed, 'check')(places);
    const total = totalOf(places);
    const totals = spread(Math.max(allocator.fewest, total - 4), total, 5);
    return {
      advice: `${choice}: with ${counted(total, 'place')} in all the line makes ${figure(throughput)} parts an hour${target > 0 ? `, for a target of ${target}` : ''}.`,
      method: `${allocator.isExact ? 'Markov chain' : 'simulation'}${free > 0 ? `, with the places of "${allocator.winner.name}"` : ''}`,
      accuracy: allocator.isExact ? 'exact' : 'simulated',
      origin: ORIGIN,
      figures: {
        feasible,
        throughputPerHour: throughput,
        totalPlaces: total,
        buffers: buffers.map(({ after }, index) => ({ after, size: places[index] })),
        simulation: { throughputPerHour: simulation },
        methods: contenders.map(({ name, places }) => ({
          name,
          totalPlaces: totalOf(places),
          sizes: places,
          throughputPerHour: allocator.throughputOf(places),
        })),
      },
      plots: [
        {
          x: 'places in all',
          y: 'throughput per hour',
          curves: contenders.map(({ name, allocate }) =>
            curveOf(name, totals, (one) => allocator.throughputOf(allocate(one))),
          ),
          advised: [total, throughput],
        },
      ],
      warnings:
        feasible && simulation.mean + simulation.halfWidth < target && !allocator.isExact
          ? [
              `A second simulation makes only ${figure(simulation.mean)} parts an hour. Add a place.`,
            ]
          : [],
    };
  };
  return { choice, elaborate };
};
