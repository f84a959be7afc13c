import { DEFAULT_PRIORITY, groupBy, keyOf, sumOf } from '@shiftloop/plant';
import type { Target } from '../problem/hedges/hedge';
import type { Problem } from '../problem/problem';
import { type Program, sum, type Term } from '../solver/program';

/** A material's stock and backlog at the end of a stage, each in parts that have their own price. */
export interface Position {
  stock: number[];
  backlog: { column: number; priority: number }[];
}

/** The part of a column's cost that is there for the sake of orders of one priority. */
export interface Stake {
  priority: number;
  column: number;
  cost: number;
}

export function backlogTerms({ backlog }: Position, coefficient = 1, upTo = Infinity): Term[] {
  return sum(
    backlog.filter(({ priority }) => priority <= upTo).map(({ column }) => column),
    coefficient,
  );
}

/** Makes the positions of all stages, and keeps account of their prices. */
export class Positions {
  readonly stakes: Stake[] = [];
  /** What lateness costs within the horizon. */
  readonly backlogCost: Term[] = [];
  /** What is charged for firm orders that the horizon leaves unmade, where no tail follows. */
  readonly unmadeCost: Term[] = [];
  /** By material and stage. */
  private readonly targets: Map<number, Map<number, Target>>;

  constructor(
    private readonly program: Program,
    private readonly problem: Problem,
  ) {
    this.targets = new Map(
      problem.hedges.stock.map(({ material, targets }) => [
        material,
        new Map(targets.map((target) => [target.period, target])),
      ]),
    );
  }

  at(material: number, stage: number): Position {
    const { periods, tail } = this.problem;
    const weight = tail.buckets[stage - periods.length]?.weight ?? 1;
    return {
      stock: this.stockAt(material, stage, weight),
      backlog: this.backlogAt(material, stage, weight),
    };
  }

  /** Only demand makes backlog. Without this, goods that do not exist could be used, sold or passed to another order. */
  limitGrowth(
    material: number,
    stage: number,
    position: Position,
    before: Position | undefined,
    mayLeave: boolean,
  ): void {
    const { claims, demand, backlog } = this.problem.materials[material]!;
    if (!mayLeave && !claims?.some(({ priority }) => priority !== claims[0]!.priority)) return;
    for (const priority of new Set(position.backlog.map((part) => part.priority))) {
      const own = (at?: Position): number[] =>
        at?.backlog.filter((part) => part.priority === priority).map(({ column }) => column) ?? [];
      const due = claims
        ? sumOf(claims, (claim) =>
            claim.stage === stage && claim.priority === priority ? claim.quantity : 0,
          )
        : demand[stage]! + (before ? 0 : backlog);
      this.program.atMost([...sum(own(position)), ...sum(own(before), -1)], due);
    }
  }

  /** A tranche of a hedge costs its price while it is empty, which is the same as earning it while it is full. */
  private stockAt(material: number, stage: number, weight: number): number[] {
    const { program } = this;
    const { holdingCost } = this.problem.materials[material]!;
    const hedged = (this.targets.get(material)?.get(stage)?.tranches ?? []).map(
      ({ width, price }) => {
        const column = program.column((holdingCost - price) * weight, width);
        program.constant += price * weight * width;
        this.stakes.push({ priority: Infinity, column, cost: -price * weight });
        return column;
      },
    );
    return [program.column(holdingCost * weight), ...hedged];
  }

  private backlogAt(material: number, stage: number, weight: number): Position['backlog'] {
    const { program, problem } = this;
    const { claims, backlogCost } = problem.materials[material]!;
    const anyDemand = {
      priority: DEFAULT_PRIORITY,
      price: backlogCost,
      finalPrice: 0,
      quantity: Infinity,
      stage: 0,
    };
    const isLast = stage === problem.periods.length + problem.tail.buckets.length - 1;
    const due = (claims ?? [anyDemand]).filter((claim) => claim.stage <= stage);
    const parts = groupBy(due, ({ priority, price, finalPrice }) =>
      keyOf(priority, price, isLast ? finalPrice : 0),
    );
    return [...parts.values()].map((same) => {
      const { priority, price, finalPrice } = same[0]!;
      const cost = price * weight + (isLast ? finalPrice : 0);
      const column = program.column(
        cost,
        sumOf(same, ({ quantity }) => quantity),
      );
      this.stakes.push({ priority, column, cost });
      if (stage < problem.periods.length) {
        this.backlogCost.push([column, price]);
        if (isLast) this.unmadeCost.push([column, finalPrice]);
      }
      return { column, priority };
    });
  }
}
