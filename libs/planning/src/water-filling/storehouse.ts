import { addTo, sumOf } from '@shiftloop/plant';
import { overflowPrice } from '../course/costs';
import type { Movement } from '../course/movement';
import type { Schedule, Trade } from '../course/schedule';
import type { Flow, Problem } from '../problem/problem';
import { movedBy } from '../problem/runs';

type Use = [inputs: Flow[], amount: number];

function totalsOf(uses: Use[]): [material: number, quantity: number][] {
  const totals = new Map<number, number>();
  for (const [inputs, amount] of uses)
    for (const { material, perHour } of inputs) addTo(totals, material, perHour * amount);
  return [...totals].sort(([a], [b]) => a - b);
}

/** Follows stock through the horizon for a heuristic, and does its buying, selling and disposing. */
export class Storehouse {
  readonly stock: number[];
  readonly backlog: number[];
  readonly trades: Trade[] = [];
  /** By material: what batches will give at the end of each period, and after the last. */
  readonly pipeline: number[][];
  /** By material and period, what earlier work gives in it. */
  private readonly delayed: number[][];
  private readonly positions: Schedule['positions'];
  private readonly madeOutside: Set<number>;
  private penalties = 0;
  private period = 0;
  private bought: number[] = [];
  /** Purchases with a lead time that are on their way. */
  private coming: { material: number; quantity: number; stage: number }[] = [];

  constructor(private readonly problem: Problem) {
    this.stock = problem.materials.map(({ stock }) => stock);
    this.backlog = problem.materials.map(({ backlog }) => backlog);
    this.pipeline = problem.materials.map(({ batchOutputs }) => [...batchOutputs, 0]);
    this.delayed = problem.materials.map(({ inProcess }) => [...inProcess]);
    this.positions = problem.materials.map(() => []);
    this.madeOutside = new Set(
      problem.operations.flatMap(({ outside, outputs }) =>
        outside ? outputs.map(({ material }) => material) : [],
      ),
    );
  }

  open(period: number): void {
    this.period = period;
    this.bought = this.problem.materials.map(() => 0);
    this.problem.materials.forEach(
      ({ arrivals }, material) => (this.stock[material]! += arrivals[period]!),
    );
    for (const { material, quantity, stage } of this.coming)
      if (stage === period) this.stock[material]! += quantity;
    this.coming = this.coming.filter(({ stage }) => stage > period);
  }

  inProcess(material: number): number {
    return this.delayed[material]![this.period]!;
  }

  stockWithPipeline(): number[] {
    return this.stock.map(
      (quantity, material) =>
        quantity +
        this.awayOrMaturing(material) +
        sumOf(
          [this.pipeline, this.delayed].flatMap((coming) => coming[material]!.slice(this.period)),
          Number,
        ),
    );
  }

  /** Work that is done: at a supplier's, or maturing until after the horizon. */
  private awayOrMaturing(material: number): number {
    const { deliveries, maturing } = this.problem.materials[material]!;
    const away = this.madeOutside.has(material)
      ? deliveries.filter(({ stage }) => stage > this.period)
      : [];
    return (
      sumOf([...away, ...maturing], ({ quantity }) => quantity) -
      movedBy(maturing, this.problem.periods.at(-1)!.to)
    );
  }

  /** What is in stock or can still be bought for this period. */
  obtainable(material: number): number {
    return (
      this.stock[material]! +
      (this.problem.materials[material]!.leadDays > 0 ? 0 : this.buyable(material))
    );
  }

  /** Buys what is missing for some amounts of some inputs, as far as that is allowed. */
  buyFor(uses: Use[]): void {
    for (const [material, quantity] of totalsOf(uses))
      if (this.problem.materials[material]!.leadDays === 0)
        this.stock[material]! += this.buy(material, quantity - this.stock[material]!);
  }

  /** The same for inputs with a lead time, where `uses` are those of all the rest of the horizon. */
  orderFor(uses: Use[]): void {
    for (const [material, needed] of totalsOf(uses)) {
      const { leadDays, arrivals, purchases } = this.problem.materials[material]!;
      if (leadDays === 0) continue;
      const expected =
        sumOf(arrivals.slice(this.period + 1), Number) +
        sumOf(this.coming, (one) => (one.material === material ? one.quantity : 0));
      const quantity = this.buy(material, needed - this.stock[material]! - expected);
      this.coming.push({ material, quantity, stage: purchases[this.period]!.stage });
    }
  }

  private buyable(material: number): number {
    return Math.max(
      0,
      this.problem.materials[material]!.purchases[this.period]!.limit - this.bought[material]!,
    );
  }

  private buy(material: number, wanted: number): number {
    const { purchaseMultiple: lot } = this.problem.materials[material]!;
    const bought = Math.min(
      lot ? Math.ceil(wanted / lot - 1e-6) * lot : wanted,
      this.buyable(material),
    );
    if (bought <= 1e-9) return 0;
    this.bought[material]! += bought;
    this.trade(material).bought += bought;
    return bought;
  }

  close(movement: Movement): void {
    for (const [period, moved] of movement)
      for (const [material, quantity] of moved)
        if (period < this.problem.periods.length) this.delayed[material]![period]! += quantity;
    this.problem.materials.forEach((definition, material) => {
      const { demand, maxSale, maxDisposal, maxStock } = definition;
      const balance =
        this.stock[material]! +
        this.inProcess(material) +
        this.pipeline[material]![this.period]! -
        this.backlog[material]! -
        demand[this.period]!;
      const sold = Math.max(
        0,
        Math.min(maxSale, balance - sumOf(demand.slice(this.period + 1), Number)),
      );
      const disposed = Math.max(0, Math.min(maxDisposal, balance - sold - maxStock));
      if (sold + disposed > 0) Object.assign(this.trade(material), { sold, disposed });
      const position = {
        stock: Math.max(0, balance - sold - disposed),
        backlog: Math.max(0, -balance),
      };
      [this.stock[material], this.backlog[material]] = [position.stock, position.backlog];
      this.positions[material]!.push(position);
      this.penalties += overflowPrice(definition) * Math.max(0, position.stock - maxStock);
    });
  }

  outcome(): Pick<Schedule, 'trades' | 'positions' | 'backlogCost' | 'terminalCost' | 'penalties'> {
    const { terminal, materials } = this.problem;
    const terminalCost =
      terminal.kind === 'end-value'
        ? -sumOf(materials.entries(), ([index, { endValue }]) => endValue * this.stock[index]!)
        : 0;
    return {
      trades: this.trades,
      positions: this.positions,
      backlogCost: sumOf(
        materials.entries(),
        ([index, { backlogCost }]) =>
          backlogCost * sumOf(this.positions[index]!, ({ backlog }) => backlog),
      ),
      terminalCost,
      penalties: this.penalties,
    };
  }

  private trade(material: number): Trade {
    const known = this.trades.findLast(
      (trade) => trade.material === material && trade.period === this.period,
    );
    return (
      known ??
      this.trades[
        this.trades.push({ material, period: this.period, bought: 0, sold: 0, disposed: 0 }) - 1
      ]!
    );
  }
}
