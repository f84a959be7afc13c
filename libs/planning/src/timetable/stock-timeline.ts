import { ensure, HOUR, type Interval, sumOf } from '@shiftloop/plant';
import { scaled } from '../problem/operations';
import type { Operation, Problem } from '../problem/problem';

interface SteadyFlow extends Interval {
  perHour: number;
}

const ROUNDING_ERROR = 1e-9;

export function paced(operation: Operation, pace?: number): Operation {
  if (pace === undefined) return operation;
  return {
    ...operation,
    inputs: scaled(operation.inputs, pace),
    outputs: scaled(operation.outputs, pace),
  };
}

/** The stock of each material through the first period, as runs use and make it at steady rates. */
export class StockTimeline {
  private readonly flows = new Map<number, SteadyFlow[]>();

  constructor(private readonly problem: Problem) {}

  add({ inputs, outputs, yields }: Operation, { from, to }: Interval): void {
    for (const { material, perHour } of outputs)
      ensure(this.flows, material, () => []).push({ from, to, perHour: perHour * yields[0]! });
    for (const { material, perHour } of inputs)
      ensure(this.flows, material, () => []).push({ from, to, perHour: -perHour });
  }

  /** Whether the run has its inputs throughout, and leaves enough for the runs added before it. */
  supplies({ inputs }: Operation, run: Interval): boolean {
    return inputs.every(({ material, perHour }) => {
      const flows = [
        ...(this.flows.get(material) ?? []),
        { from: run.from, to: run.to, perHour: -perHour },
      ];
      const { stock, deliveries } = this.problem.materials[material]!;

      const coming = deliveries.filter(({ stage }) => stage === 0);
      const stockAt = (time: number): number =>
        stock +
        sumOf(coming, (one) => (one.time < time ? one.quantity : 0)) +
        sumOf(
          flows,
          (flow) => (flow.perHour * Math.max(0, Math.min(time, flow.to) - flow.from)) / HOUR,
        );
      // Stock is lowest where a use ends or a supply begins.
      const lows = [
        ...flows.map((flow) => (flow.perHour < 0 ? flow.to : flow.from)),
        ...coming.map(({ time }) => time),
      ];
      return lows.every((time) => stockAt(time) >= -ROUNDING_ERROR * (1 + perHour));
    });
  }

  /** The longest supplied run of at most `wantedMs` within `room`, as early as it can be. */
  longestRun(
    operation: Operation,
    room: Interval,
    wantedMs: number,
    stepMs: number,
  ): Interval | undefined {
    const most = Math.min(wantedMs, room.to - room.from);
    if (this.supplies(operation, { from: room.from, to: room.from + most }))
      return { from: room.from, to: room.from + most };

    // The later a run, the more has been made for it, so the end of the room admits the longest.
    const length = largest(most, stepMs, (ms) =>
      this.supplies(operation, { from: room.to - ms, to: room.to }),
    );
    if (length === 0) return undefined;
    const earlierBy = (ms: number): Interval => ({ from: room.to - length - ms, to: room.to - ms });
    return earlierBy(
      largest(room.to - room.from - length, stepMs, (ms) =>
        this.supplies(operation, earlierBy(ms)),
      ),
    );
  }
}

/** The largest multiple of `step` up to `most` that passes a test which all smaller ones pass. */
function largest(most: number, step: number, passes: (value: number) => boolean): number {
  let low = 0;
  let high = Math.floor(most / step);
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (passes(middle * step)) low = middle;
    else high = middle - 1;
  }
  return low * step;
}
