import { ensure, sumOf } from '@shiftloop/plant';
import { MOST_STATES } from '../../engines/markov/evaluate';
import { bestOf, leastWhere, range } from '../../engines/numbers';
import type { Point } from '../../engines/search/lattice';
import type { Estimate } from '../../engines/simulator/estimate';
import type { Tools } from '../../engines/tools';
import { Refusal } from '../../refusal';
import { figure } from '../../wording';
import { type Allocation, bySurrogate, exhaustive, rulesFor } from './allocations';
import { exactThroughput, simulatedThroughput, statesOf, type StationLine } from './station-line';

export const PARTS = 300_000;
/** Allocations times states, before any is ruled out. */
const MOST_ENUMERATED = 1e7;

interface Contender {
  name: string;
  allocate: Allocation;
  /** The fewest with which it reaches the target. */
  places: Point;
}

export function totalOf(places: Point): number {
  return sumOf(places, Number);
}

/** Finds the fewest places that reach a target: exactly on a short line, else by rules and a surrogate. */
export class Allocator {
  readonly fewest: number;
  readonly isExact: boolean = false;
  readonly winner: Contender;
  private readonly most: number;
  private readonly free: number;
  private readonly contenders: Contender[];
  private readonly exact: (places: Point) => number;
  private readonly simulate: (places: Point) => Estimate;
  private readonly simulations = new Map<string, Estimate>();

  constructor(
    private readonly line: StationLine,
    private readonly target: number,
    private readonly tools: Tools,
  ) {
    const { rates, spans } = line;
    this.fewest = sumOf(spans, ({ low }) => low);
    this.most = sumOf(spans, ({ high }) => high);
    this.free = spans.filter(({ low, high }) => low < high).length;
    this.exact = exactThroughput(rates, tools.progress);
    this.simulate = simulatedThroughput(rates, PARTS, tools.seed, 'search');

    const rules = Object.entries(rulesFor(line));
    if (this.free === 0) {
      const allocate = rules[0]![1];
      this.winner = { name: 'as given', allocate, places: allocate(this.most) };
      this.isExact = statesOf(this.winner.places) <= MOST_STATES;
      this.contenders = [this.winner];
      return;
    }
    const rough = rules.map(([name, allocate]) => this.enter(name, allocate, this.fewest));
    const rule = this.bestAmong(rough);
    const spare = totalOf(rule.places) - this.fewest;
    const ways = range(this.free - 1, 1).reduce(
      (count, step) => (count * (spare + step)) / step,
      1,
    );
    this.isExact =
      ways * statesOf(rule.places) <= MOST_ENUMERATED && statesOf(rule.places) <= MOST_STATES / 50;
    this.contenders = rough;
    if (this.isExact) {
      const best = {
        ...rule,
        name: 'every allocation',
        allocate: exhaustive(line, rule.allocate, tools),
      };
      this.contenders = [best, ...rough].map(({ name, allocate, places }) =>
        this.enter(name, allocate, totalOf(places)),
      );
    } else this.enterSurrogate(rule);
    this.winner = this.bestAmong(this.contenders);
    const reached = this.throughputOf(this.winner.places);
    if (reached < target)
      throw new Refusal(
        'infeasible',
        `targetPerHour is ${target}, but with every buffer at its max the line makes only ${figure(reached)}`,
      );
  }

  throughputOf(places: Point): number {
    return this.isExact ? this.exact(places) : this.estimateOf(places).mean;
  }

  /** On a short line the surrogate decides nothing, and is trained only to be compared. */
  allContenders(): Contender[] {
    if (this.isExact) this.enterSurrogate(this.bestAmong(this.contenders.slice(1)));
    return this.contenders;
  }

  private enterSurrogate(rule: Contender): void {
    if (this.free < 2 || this.throughputOf(rule.places) < this.target) return;
    const allocate = bySurrogate(this.line, rule.places, rule.allocate, this.tools);
    this.contenders.push(this.enter('learned surrogate', allocate, totalOf(rule.places)));
  }

  /** It gallops from a guess at the total, since large totals are slow to try. */
  private enter(name: string, allocate: Allocation, guess: number): Contender {
    const suffices = (total: number): boolean => {
      this.tools.progress(`trying ${total} places`);
      if (this.isExact) return this.exact(allocate(total)) >= this.target;
      const { mean, halfWidth } = this.estimateOf(allocate(total));
      return mean - halfWidth >= this.target;
    };
    let [low, high] = [guess, guess];
    for (let stride = 1; high < this.most && !suffices(high); stride *= 2)
      [low, high] = [high + 1, Math.min(this.most, high + stride)];
    for (let stride = 1; low > this.fewest && suffices(low - 1); stride *= 2)
      [low, high] = [Math.max(this.fewest, low - stride), low - 1];
    return { name, allocate, places: allocate(leastWhere(low, high, suffices)) };
  }

  /** The fewest places, and then the most throughput. */
  private bestAmong(contenders: Contender[]): Contender {
    const fewest = Math.min(...contenders.map(({ places }) => totalOf(places)));
    return bestOf(
      contenders.filter(({ places }) => totalOf(places) === fewest),
      ({ places }) => this.throughputOf(places),
    );
  }

  private estimateOf(places: Point): Estimate {
    return ensure(this.simulations, places.join(), () => this.simulate(places));
  }
}
