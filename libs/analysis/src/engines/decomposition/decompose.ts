import { Trend } from './trend';
import { efficiencyOf, TwoMachines, type Unreliable } from './two-machines';

const TOLERANCE = 1e-9;
const MOST_SWEEPS = 5000;
/** At a chance of 1 the closed form divides by 0. */
const SUREST = 1 - 1e-9;

/**
 * A line as one block of two machines for each buffer, by the iteration of Dallery, David and Xie.
 * Each of a block's machines stands for all of the line on its side. The blocks are adjusted until
 * they agree on the throughput.
 */
export function decompose(machines: Unreliable[], sizes: readonly number[]): TwoMachines[] {
  const line = machines.map(({ failure, repair }) => ({
    failure,
    repair: Math.min(repair, SUREST),
  }));
  const blocks = sizes.map((size, index) => new TwoMachines(line[index]!, line[index + 1]!, size));
  const trend = new Trend(blocks.map(({ downstream }) => downstream));
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    for (let index = 1; index < blocks.length; index++) {
      const [near, own] = [blocks[index - 1]!, blocks[index]!];
      standIn(
        own.upstream,
        line[index]!,
        near.throughput,
        near.starved,
        near.downstream,
        near.upstream,
      );
      own.solve();
    }
    for (let index = blocks.length - 2; index >= 0; index--) {
      const [near, own] = [blocks[index + 1]!, blocks[index]!];
      standIn(
        own.downstream,
        line[index + 1]!,
        near.throughput,
        near.blocked,
        near.upstream,
        near.downstream,
      );
      own.solve();
    }
    const { throughput } = blocks[0]!;
    if (blocks.every((block) => Math.abs(block.throughput - throughput) < TOLERANCE)) break;
    if (sweep < MOST_SWEEPS / 10 && trend.leap()) blocks[0]!.solve();
  }
  return blocks;
}

/**
 * Makes `machine` fail as the real one does, and also whenever the neighbouring block holds it up.
 * In that block `twin` stands for the same real machine, and `beyond` for the rest.
 */
function standIn(
  machine: Unreliable,
  real: Unreliable,
  throughput: number,
  heldUp: number,
  twin: Unreliable,
  beyond: Unreliable,
): void {
  const lost = 1 / throughput + 1 / efficiencyOf(real) - 2 - twin.failure / twin.repair;
  const fromBeyond = Math.min(1, heldUp / (lost * throughput));
  machine.repair = beyond.repair * fromBeyond + real.repair * (1 - fromBeyond);
  machine.failure = Math.min(SUREST, lost * machine.repair);
}
