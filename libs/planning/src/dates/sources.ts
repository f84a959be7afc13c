import { arrivalOf, ensure, FOREVER, keyOf, tidy } from '@shiftloop/plant';
import type { Step } from '../problem/book/book';
import { Means, netPerHour, Routing } from '../problem/book/steps';
import type { Problem, Resource, Worker } from '../problem/problem';

/** Which materials can be had after the horizon, and how. It counts on no repair that has no date. */
export class Sources {
  readonly routing: Routing;
  readonly means: Means;
  private readonly alternatives = new Map<number, Step[]>();
  private readonly arrivals = new Map<number, Map<number, number>>();
  private readonly holders = new Map<number, Worker[]>();
  private readonly obtainable = new Map<number, boolean>();
  private readonly startable: Set<string>;

  constructor(
    private readonly problem: Problem,
    private readonly workers: Worker[],
  ) {
    const { steps, slots, tasks, later } = problem;
    this.means = new Means({ ...problem, workers }, later.from);
    this.startable = new Set(slots.map(({ task }) => tasks[task]!.id));
    this.routing = new Routing(steps, (step) => this.canMake(step));
  }

  canMake(step?: Step): boolean {
    return step !== undefined && this.means.allow(step) && this.fitsOpeningHours(step);
  }

  machinesOf({ machines }: Step): Resource[] {
    return machines.map((machine) => this.problem.machines[machine]!);
  }

  holdersOf({ skill, people }: Step): Worker[] {
    if (people === 0) return [];
    return ensure(this.holders, skill, () =>
      this.workers.filter(({ tenures }) => tenures.some((tenure) => tenure.skill === skill)),
    );
  }

  canBuy(material: number): boolean {
    const { purchaseLimit, outage } = this.problem.materials[material]!;
    return purchaseLimit > 0 && outage?.until !== FOREVER && !this.isBeyondSight(material);
  }

  /** Its lead time is longer than the policy looks ahead. */
  isBeyondSight(material: number): boolean {
    const { purchases } = this.problem.materials[material]!;
    return purchases[0]!.stage >= purchases.length;
  }

  canGet(material: number): boolean {
    return ensure(
      this.obtainable,
      material,
      () => this.canBuy(material) || this.canMake(this.routing.makersOf(material)[0]),
    );
  }

  /** It and all that goes into it. */
  canGetAllOf(material: number): boolean {
    return this.routing.billOf(material).every((one) => this.canGet(one));
  }

  /** Of anything that is made or bought after the horizon. */
  earliestArrival(material: number): number {
    return this.arrivalOf(material, this.problem.later.from);
  }

  arrivalOf(material: number, bought: number): number {
    const { later, materials } = this.problem;
    const { leadDays } = materials[material]!;
    const byTime = ensure(this.arrivals, leadDays, () => new Map<number, number>());
    return ensure(byTime, bought, () => arrivalOf(bought, leadDays, later.plant.timeZone));
  }

  /** The steps that make a material from the same inputs as the preferred one, that one first. */
  alternativesTo(preferred: Step, material: number): Step[] {
    const recipeOf = (step: Step): string =>
      keyOf(
        ...step.inputs
          .map((input) => `${input.material} ${tidy(input.perHour / netPerHour(step, material))}`)
          .sort(),
      );
    return ensure(this.alternatives, material, () =>
      this.routing
        .makersOf(material)
        .filter((step) => this.canMake(step) && recipeOf(step) === recipeOf(preferred)),
    );
  }

  /** A batch that has no start in the whole horizon, on a machine that is free, is longer than the plant is open. */
  private fitsOpeningHours({ id, batch, machines: [machine] }: Step): boolean {
    if (!batch || this.startable.has(id)) return true;
    const { machines, given, periods } = this.problem;
    return (
      given.some((one) => one.machine === machine) ||
      machines[machine!]!.outages.some(({ to }) => to > periods[0]!.from)
    );
  }
}
