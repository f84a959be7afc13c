import { FOREVER, show } from '@shiftloop/plant';
import type { Order } from '../problem/book/book';
import { isOutForGood, netPerHour } from '../problem/book/steps';
import type { Problem } from '../problem/problem';
import {
  type Cause,
  machinesDown,
  NO_MAKER,
  nobodyAtWork,
  notSupplied,
  outsideWork,
  peopleAbsent,
  teamTooSmall,
  upstream,
} from './causes';
import type { Sources } from './sources';
import type { Supply } from './supply';

/** Finds why an order can never be ready. */
export class Obstacles {
  constructor(
    private readonly problem: Problem,
    private readonly supplies: Supply[],
    private readonly sources: Sources,
  ) {}

  explain(order: Order): Pick<Cause, 'reason' | 'remedy'> {
    return this.obstacle(order.material, order.quantity, new Set()) ?? this.otherCause(order);
  }

  private otherCause(order: Order): Pick<Cause, 'reason' | 'remedy'> {
    return isNeverWorthMaking(this.problem, this.sources, order)
      ? {
          reason: 'a unit costs more to make than the horizon charges for its lateness',
          remedy: 'raise its backlogCost, or use the policy "resilient"',
        }
      : {
          reason: 'it cannot be done within three years',
          remedy: 'add people or machines, or renew the certificates that expire',
        };
  }

  /** What keeps a material from being had at all. */
  private obstacle(material: number, quantity: number, seen: Set<number>): Cause | undefined {
    const { problem, sources } = this;
    const definition = problem.materials[material]!;
    if (seen.has(material) || sources.canBuy(material)) return undefined;
    const isInput = seen.size > 0;
    if (isInput && this.supplies[material]!.left() >= quantity) return undefined;
    seen.add(material);
    const [step] = sources.routing.makersOf(material);
    if (!step && definition.purchaseLimit > 0 && sources.isBeyondSight(material))
      return {
        ...notSupplied(definition, false),
        remedy: 'use the policy "resilient", which looks that far ahead',
      };
    if (!step) return isInput || definition.outage ? notSupplied(definition, false) : NO_MAKER;

    const time = { from: problem.periods[0]!.from, to: FOREVER };
    if (!sources.means.hasMachine(step)) {
      const cause = machinesDown(this.sources.machinesOf(step), {
        ...time,
        from: problem.later.from,
      });
      return { ...cause, reason: `${cause.reason}, with no date for the repair` };
    }
    if (!sources.means.hasPeople(step)) {
      const [skill, holders] = [problem.skills[step.skill]!, sources.holdersOf(step)];
      const absent = holders.filter(isOutForGood);
      if (absent.length > 0) return peopleAbsent(skill, absent);
      return holders.length > 0 && step.people > 1
        ? teamTooSmall(skill, step)
        : nobodyAtWork(skill);
    }
    if (step.outside?.from === FOREVER) return outsideWork(step, true);
    if (!sources.canMake(step))
      return {
        limit: 'machine',
        reason: `a batch of ${show(step.id)} takes longer than the plant stays open`,
        remedy: 'add a shift',
      };
    for (const input of step.inputs) {
      const root = this.obstacle(
        input.material,
        (quantity * input.perHour) / netPerHour(step, material),
        seen,
      );
      if (root) return upstream(problem.materials[input.material]!, root);
    }
    return undefined;
  }
}

/** A policy that goes by the horizon's costs alone leaves such an order for ever. */
export function isNeverWorthMaking(
  { terms, materials, periods }: Problem,
  { routing }: Sources,
  { material }: Order,
): boolean {
  if (terms.orderBook || terms.method !== 'optimiser') return false;
  const costs = routing
    .makersOf(material)
    .map((step) => step.costPerHour / netPerHour(step, material));
  return (
    costs.length > 0 && Math.min(...costs) >= materials[material]!.backlogCost * periods.length
  );
}
