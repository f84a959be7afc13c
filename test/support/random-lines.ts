import { type Random, sumOf } from '@shiftloop/plant';
import { range } from '../../libs/analysis/src/engines/numbers';
import { Inputs } from '../../libs/analysis/src/inputs/inputs';
import { type Line, readLine } from '../../libs/analysis/src/models/line/line-file';
import { decomposed, profitOf } from '../../libs/analysis/src/models/line/line-performance';
import { evaluatorOf, sizeBuffers } from '../../libs/analysis/src/models/line/size-buffers';
import { Refusal } from '../../libs/analysis/src/refusal';

/**
 * As Shi and Gershwin describe theirs: efficiencies from 0.923 to 0.952, a target of 0.86, 0.87 or
 * 0.88, a revenue of 2,000, and one buffer in which 90% must keep a limit. The repair times, the
 * costs and the limit are not given there.
 */
export function randomLine(random: Random, machines: number, max = 100): Line {
  const limited = random.pick(range(machines - 1));
  const file = {
    cycleMinutes: 1,
    machines: range(machines).map((index) => {
      const [mttrMinutes, efficiency] = [random.between(8, 14), random.between(0.923, 0.952)];
      return {
        id: `m${index}`,
        mttrMinutes,
        mtbfMinutes: (mttrMinutes * efficiency) / (1 - efficiency),
      };
    }),
    buffers: range(machines - 1).map((index) => ({
      after: `m${index}`,
      max,
      spaceCost: 1,
      holdingCost: 1,
      waitLimit:
        index === limited ? { minutes: random.pick(range(26, 10)), probability: 0.9 } : undefined,
    })),
    revenuePerPart: 2000,
    targetPerCycle: random.pick([0.86, 0.87, 0.88]),
  };
  return readLine(file, new Inputs());
}

export interface Sized {
  sizes: readonly number[];
  profit: number;
}

/** Undefined if the study refuses the line as infeasible. */
export function searched(line: Line): Sized | undefined {
  try {
    const { point, value } = sizeBuffers(line, evaluatorOf(line, 1), { progress: () => undefined });
    return { sizes: point, profit: value };
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/**
 * The optimum among all sizes. It passes over only those that fail on an upper bound: no line makes
 * more than it would with its remaining buffers at their max.
 */
export function enumerated(line: Line): Sized | undefined {
  const unlimited = {
    ...line,
    buffers: line.buffers.map((one) => ({ ...one, waitLimit: undefined })),
  };
  let best: Sized | undefined;
  const extend = (head: number[]): void => {
    const rest = line.buffers.slice(head.length);
    const performance = decomposed(unlimited, [...head, ...rest.map(({ high }) => high)]);
    if (performance.throughput < line.targetPerCycle!) return;
    if (rest.length === 0) {
      const profit = profitOf(line, head, performance);
      if (profit <= (best?.profit ?? -Infinity)) return;
      const { withinLimit } = decomposed(line, head);
      if (
        line.buffers.every(
          ({ waitLimit }, index) => !waitLimit || withinLimit[index]! >= waitLimit.probability,
        )
      )
        best = { sizes: head, profit };
      return;
    }
    for (let size = rest[0]!.low; size <= rest[0]!.high; size++) {
      const space = sumOf(
        [...head, size].entries(),
        ([index, places]) => places * line.buffers[index]!.spaceCost,
      );
      if (line.revenuePerPart * performance.throughput - space > (best?.profit ?? -Infinity))
        extend([...head, size]);
    }
  };
  extend([]);
  return best;
}
