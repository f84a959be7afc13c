import { Random, sumOf } from '@shiftloop/plant';
import { decompose } from '../../engines/decomposition/decompose';
import { shareWithin } from '../../engines/decomposition/waiting';
import type { Point } from '../../engines/search/lattice';
import { type FlowFigures, FlowLine, type Station } from '../../engines/simulator/flow-line';
import { triesUntil } from '../../engines/simulator/times';
import type { Progress } from '../../engines/tools';
import { limitInCycles, type Line, type Machine } from './line-file';

/** For a cycle of the line, and by buffer. */
export interface Performance {
  throughput: number;
  levels: number[];
  /** Null without a limit. */
  withinLimit: (number | null)[];
}

export interface LineTrial {
  seed: number;
  stream: string;
  precision: number;
  /** Parts times machines. */
  mostMoves: number;
  drawsMeasuredRepairs?: boolean;
  progress?: Progress;
}

/** For a line whose machines all have its cycle. */
export function decomposed(line: Line, sizes: Point): Performance {
  const blocks = decompose(line.machines, sizes);
  return {
    throughput: blocks[0]!.throughput,
    levels: blocks.map(({ meanLevel }) => meanLevel),
    withinLimit: line.buffers.map((buffer, index) => {
      const limit = limitInCycles(line, buffer);
      return limit === undefined ? null : shareWithin(blocks[index]!, Math.floor(limit));
    }),
  };
}

/** The figures of station i + 1 are those of buffer i: a part leaves it when that machine is through. */
export function simulateLine(line: Line, sizes: Point, trial: LineTrial): FlowFigures {
  const stations = line.machines.map((machine, index): Station => ({
    draw: timesOf(machine, trial),
    gate:
      index < sizes.length
        ? { station: index + 1, ahead: sizes[index]!, holds: 'start' }
        : undefined,
    limit: index > 0 ? limitInCycles(line, line.buffers[index - 1]!) : undefined,
  }));
  const mostParts = trial.mostMoves / stations.length;
  const rarest = Math.max(...line.machines.map(({ failure }) => 1 / failure));
  const wanted = Math.max(1000, 10 * rarest, 2 * sumOf(sizes, Number));
  const partsInStretch = Math.ceil(Math.min(wanted, mostParts / 20));
  return new FlowLine(stations).run({ ...trial, partsInStretch, mostParts }, trial.progress);
}

export function simulated(line: Line, sizes: Point, trial: LineTrial): Performance {
  const { throughput, stays, withinLimit } = simulateLine(line, sizes, trial);
  return {
    throughput: throughput.mean,
    levels: stays.slice(1).map(({ mean }) => mean * throughput.mean),
    withinLimit: line.buffers.map(({ waitLimit }, index) =>
      waitLimit ? withinLimit[index + 1]!.mean : null,
    ),
  };
}

export function profitOf(line: Line, sizes: Point, { throughput, levels }: Performance): number {
  return line.buffers.reduce(
    (profit, { spaceCost, holdingCost }, index) =>
      profit - spaceCost * sizes[index]! - holdingCost * levels[index]!,
    line.revenuePerPart * throughput,
  );
}

function timesOf(
  machine: Machine,
  { seed, stream, drawsMeasuredRepairs }: LineTrial,
): () => number {
  const { id, cycle, failure, repair, measuredRepairs } = machine;
  const random = new Random(seed, `${stream} ${id}`);
  let partsToFailure = triesUntil(failure, random);
  return () => {
    if (--partsToFailure > 0) return cycle;
    partsToFailure = triesUntil(failure, random);
    return drawsMeasuredRepairs && measuredRepairs
      ? cycle + random.pick(measuredRepairs)!
      : cycle + cycle * triesUntil(repair, random);
  };
}
