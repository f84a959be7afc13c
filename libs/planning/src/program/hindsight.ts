import { ensure, groupBy, sumOf } from '@shiftloop/plant';
import loadHighs from 'highs';
import type { Bucket } from '../problem/book/book';
import { crewsOf } from '../problem/book/buckets';
import { sumColumns } from '../problem/book/load';
import type { PastProblem } from '../problem/past';
import { Program, sum, type Term } from '../solver/program';
import { withSession } from '../solver/session';
import { BucketWork } from './bucket-work';

const TIME_LIMIT_MS = 600_000;
/** A longer log is planned in runs of periods, which keeps the bound true and makes it lower. */
const MOST_BALANCES = 60_000;

export interface Bounds {
  bound: number;
  /** For plans that train nobody. */
  boundWithoutTraining: number;
}

/** Costs that no plan for a past could have beaten. Undefined if the time runs out. */
export async function hindsightBounds(past: PastProblem): Promise<Bounds | undefined> {
  const solver = { highs: await loadHighs(), deadline: performance.now() + TIME_LIMIT_MS };
  const { program, trainees } = programOf(past);
  return withSession(solver, program, (session) => {
    const trained = session.solveRelaxation(solver.deadline);
    for (const column of trainees) session.fix(column, 0);
    const untrained = trained && session.solveRelaxation(solver.deadline);
    return untrained && { bound: trained.objective, boundWithoutTraining: untrained.objective };
  });
}

function programOf({ steps, periods, materials, apprentices }: PastProblem): {
  program: Program;
  trainees: number[];
} {
  const program = new Program();
  const length = Math.ceil((periods.length * materials.length) / MOST_BALANCES) || 1;
  const runs = [...groupBy(periods.keys(), (period) => Math.floor(period / length)).values()];
  const total = (amounts: number[], run: number[]): number =>
    sumOf(run, (period) => amounts[period] ?? 0);
  const firstOrders = materials.map(({ placed }) => placed?.findIndex(Boolean) ?? 0);
  const isOrderedBy = (material: number, period: number): boolean =>
    firstOrders[material]! >= 0 && firstOrders[material]! <= period;

  const trainees = new Map<number, number>();
  const works = runs.map((run) => {
    const work = new BucketWork(program, joined(run.map((period) => periods[period]!)));
    for (const step of steps.filter(({ outputs }) =>
      outputs.some(({ material }) => isOrderedBy(material, run.at(-1)!)),
    ))
      work.run(step, step.costPerHour + (step.batch ? step.batch.startCost / step.batch.hours : 0));
    work.addLimits((skill) => {
      const { cost = 0, from = Infinity, hours = 0 } = apprentices[skill] ?? {};
      if (from > run.at(-1)!) return [];
      const lent = program.column(0);
      program.atMost(
        [
          [lent, 1],
          [ensure(trainees, skill, () => program.column(cost)), -hours * run.length],
        ],
        0,
      );
      return [lent];
    });
    return work;
  });

  materials.forEach(
    (
      { holdingCost, backlogCost, price, maxSale, purchaseLimit, arrivals, due, placed },
      material,
    ) => {
      let before: { stock: number; backlog: number } | undefined;
      let [come, owed, ordered] = [0, 0, 0];
      runs.forEach((run, index) => {
        // Within a run of periods, only what was due at its first end is surely late for all of them.
        const falling = total(
          due,
          run.map((period) => period - length + 1),
        );
        const output = works[index]!.output.get(material) ?? [];
        come += total(arrivals, run);
        owed += falling;
        ordered += total(placed ?? [], run);
        if (come + owed + output.length + purchaseLimit === 0) return;

        const most = placed ? come + ordered - owed : Infinity;
        const stock = program.column(length === 1 ? holdingCost : 0, Math.max(0, most));
        const backlog = program.column(backlogCost * run.length, owed);
        const growth: Term[] = [[backlog, 1], ...sum([before?.backlog], -1)];
        const bought =
          purchaseLimit > 0 ? program.column(price, purchaseLimit * run.length) : undefined;
        const sold = maxSale > 0 ? program.column(-price, maxSale * run.length) : undefined;
        program.equal(
          [...output, ...sum([before?.stock, bought]), ...sum([stock, sold], -1), ...growth],
          falling - total(arrivals, run),
        );
        if (!placed) program.atMost(growth, falling);
        before = { stock, backlog };
      });
    },
  );
  return { program, trainees: [...trainees.values()] };
}

function joined(periods: Bucket[]): Bucket {
  const [{ skillHours, machineHours }] = periods as [Bucket];
  return {
    crews: crewsOf(periods.flatMap(({ crews }) => crews)),
    skillHours,
    machineHours: sumColumns(
      periods.map((period) => period.machineHours),
      machineHours.length,
    ),
    capacityHours: sumOf(periods, ({ capacityHours }) => capacityHours),
  };
}
