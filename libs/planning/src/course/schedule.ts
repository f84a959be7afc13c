import type { BatchSlot } from '../problem/batch-problem';
import type { JobSlot } from '../problem/job';
import type { Problem, Resource } from '../problem/problem';

export interface StockPosition {
  stock: number;
  backlog: number;
}

export interface Trade {
  material: number;
  period: number;
  bought: number;
  sold: number;
  disposed: number;
}

export interface Start extends BatchSlot {
  size: number;
}

/** What a plan does with batches and goods over the horizon, beside its course of hours. */
export interface Schedule {
  starts: Start[];
  /** Who attends batches in the first period. */
  operators: { worker: number; skill: number }[];
  /** The slots that jobs take. */
  jobs: JobSlot[];
  trades: Trade[];
  /** By material, at the end of each period. */
  positions: StockPosition[][];
  /** By material, at the end of each bucket. Empty where no tail was planned. */
  tailPositions: StockPosition[][];
  setUpCost: number;
  backlogCost: number;
  terminalCost: number;
  penalties: number;
}

/** The jobs that have no slot, and cannot wait until after the horizon. */
export function missedJobs({ jobs }: Problem, schedule: Schedule): number[] {
  const placed = new Set(schedule.jobs.map(({ job }) => job));
  return [...jobs.keys()].filter((job) => !placed.has(job) && jobs[job]!.missCost > 0);
}

/** For each material, what batches take at a period's start less what is bought then. */
export function takenAtStart(
  { materials }: Problem,
  { starts, trades }: Pick<Schedule, 'starts' | 'trades'>,
  period: number,
): number[] {
  const taken = materials.map(() => 0);
  for (const { inputs, size } of starts.filter((start) => start.period === period))
    for (const { material, perHour } of inputs) taken[material]! += perHour * size;
  for (const { material, bought, period: placed } of trades)
    if (materials[material]!.purchases[placed]!.stage === period) taken[material]! -= bought;
  return taken;
}

/** The problem that is left for the first period's rate work once batches have had their share. */
export function besideBatches(
  problem: Problem,
  schedule: Pick<Schedule, 'starts' | 'trades' | 'operators'>,
): Problem {
  const first = schedule.starts.filter(({ period }) => period === 0);
  if (first.length + schedule.trades.length + schedule.operators.length === 0) return problem;
  const without = <T extends Resource>(resources: T[], busy: number[]): T[] =>
    resources.map((one, index) =>
      busy.includes(index)
        ? { ...one, hours: one.hours.with(0, 0), windows: one.windows.with(0, []) }
        : one,
    );
  const taken = takenAtStart(problem, schedule, 0);
  return {
    ...problem,
    machines: without(
      problem.machines,
      first.map(({ machine }) => machine),
    ),
    workers: without(
      problem.workers,
      schedule.operators.map(({ worker }) => worker),
    ),
    materials: problem.materials.map((material, index) => ({
      ...material,
      stock: Math.max(0, material.stock - taken[index]!),
    })),
  };
}

/** Raises each purchase to a multiple, and takes what that brings too soon off the later ones. `trades` come in order of time. */
export function inMultiples({ materials }: Problem, trades: Trade[]): Trade[] {
  const surplus = new Map<number, number>();
  return trades.map((trade) => {
    const { purchaseMultiple: multiple } = materials[trade.material]!;
    if (multiple === undefined) return trade;
    const wanted = trade.bought - (surplus.get(trade.material) ?? 0);
    const bought = Math.max(0, Math.ceil(wanted / multiple - 1e-6)) * multiple;
    surplus.set(trade.material, bought - wanted);
    return { ...trade, bought };
  });
}
