import { evaluate } from '../../engines/markov/evaluate';
import { range } from '../../engines/numbers';
import type { Process } from '../../engines/process';
import type { Point } from '../../engines/search/lattice';
import { changesOf, type Flows, ratesAt, type Stages } from './stages';

type Lateness = (stock: number, downstreamUp: number) => number;

/** Cells of the table of lateness, times its steps. */
const MOST_WORK = 3e7;

/**
 * The flows under some hedging levels, which are multiples of `step`. The stock moves on a lattice,
 * whose error shrinks in proportion to its cells. So two lattices give the limit.
 */
export function fluidModel(
  stages: Stages,
  step: number,
  cellsInStep: number,
): (levels: Point) => Flows {
  const lateness = latenessOf(stages);
  return (levels) => {
    const [coarse, fine] = [cellsInStep, 2 * cellsInStep].map((cells) =>
      evaluate(
        processOf(
          stages,
          levels.map((level) => level * cells),
          step / cells,
          lateness,
        ),
      ),
    );
    const limitOf = (name: keyof Flows): number => Math.max(0, 2 * fine![name]! - coarse![name]!);
    return { throughput: limitOf('throughput'), late: limitOf('late') };
  };
}

/** A state is the stock in cells, and the machines up in each stage. */
function processOf(stages: Stages, hedges: number[], cell: number, lateness: Lateness): Process {
  type Fluid = [stock: number, upstreamUp: number, downstreamUp: number];
  const ratesIn = ([stock, first, second]: Fluid): ReturnType<typeof ratesAt> =>
    ratesAt(stages, [first, second], stock, hedges[second]!);
  return {
    start: [0, stages.upstream.machines, stages.downstream.machines],
    activities(state) {
      const [stock, first, second] = state as Fluid;
      const { inflow, outflow } = ratesIn(state as Fluid);
      const [firstFalls, firstRises] = changesOf(stages.upstream, first);
      const [secondFalls, secondRises] = changesOf(stages.downstream, second);
      return [
        {
          id: 0,
          rate: Math.abs(inflow - outflow) / cell,
          next: [stock + Math.sign(inflow - outflow), first, second],
        },
        { id: 1, rate: firstFalls, next: [stock, first - 1, second] },
        { id: 2, rate: firstRises, next: [stock, first + 1, second] },
        { id: 3, rate: secondFalls, next: [stock, first, second - 1] },
        { id: 4, rate: secondRises, next: [stock, first, second + 1] },
      ];
    },
    levels(state) {
      const { inflow } = ratesIn(state as Fluid);
      return { throughput: inflow, late: inflow * lateness(state[0]! * cell, state[2]!) };
    },
    worth: {},
  };
}

/**
 * The chance that the downstream stage gets through less than a stock within the limit. In each step
 * of time, each machine that is up clears one cell, so that a stage that never changes is exact.
 */
function latenessOf({ downstream, limit }: Stages): Lateness {
  const { machines, rate } = downstream;
  const steps = Math.floor(Math.sqrt(MOST_WORK / machines / (machines + 1) ** 2));
  const cells = steps * machines + 2;
  const halfStep = transitionsIn(downstream, limit / steps / 2);
  const wholeStep = transitionsIn(downstream, limit / steps);
  let chances = range(machines + 1).map(() => new Float64Array(cells).fill(1, 1));
  for (let step = steps - 1; step >= 0; step--) {
    // The machines change in the middle of a step.
    const later = chances;
    chances = (step === 0 ? halfStep : wholeStep).map((row) => {
      const mixed = new Float64Array(cells);
      row.forEach((chance, up) => {
        const own = later[up]!;
        for (let cell = up; cell < cells; cell++) mixed[cell]! += chance * own[cell - up]!;
      });
      return mixed;
    });
  }
  const cell = (rate * limit) / steps;
  return (stock, up) => {
    const place = Math.min(cells - 1, stock / cell);
    const first = Math.ceil(place - 1e-9);
    // Between the lumps, which lie where no machine changes, the chance rises evenly.
    const isNearLump = (first - 1) % steps === 0 || first % steps === 0;
    const lean = place - first + 0.5;
    const own = chances[up]!;
    return isNearLump
      ? own[first]!
      : own[first]! + Math.abs(lean) * (own[first + Math.sign(lean)]! - own[first]!);
  };
}

/** From each number of machines up, the chance of each number some hours on. */
function transitionsIn(
  { machines, failure, repair }: Stages['downstream'],
  hours: number,
): number[][] {
  const settled = -Math.expm1(-(failure + repair) * hours) / (failure + repair);
  return range(machines + 1).map((up) =>
    range(machines).reduce(
      (counts, machine) => {
        const isUp = machine < up ? 1 - failure * settled : repair * settled;
        return [...counts, 0].map(
          (chance, count) => chance * (1 - isUp) + (counts[count - 1] ?? 0) * isUp,
        );
      },
      [1],
    ),
  );
}
