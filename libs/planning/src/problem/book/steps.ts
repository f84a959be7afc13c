import {
  addTo,
  catalogueOf,
  ensure,
  FOREVER,
  type PlantDefinition,
  QUANTITY_TOLERANCE,
  sumOf,
} from '@shiftloop/plant';
import type { Task } from '../batch-problem';
import { indexById, makersOf, perHour, type Recipe, scaled, serving } from '../operations';
import type { Operation, Problem, Resource } from '../problem';
import { slownessOn } from '../runs';
import type { Step } from './book';

/** Each after those that supply it. */
export function stepsOf(plant: PlantDefinition, operations: Operation[], tasks: Task[]): Step[] {
  const machines = indexById(plant.machines);
  const steady = operations.map(
    ({
      id,
      rate,
      skill,
      hands,
      machines: own,
      costPerHour,
      inputs,
      outputs,
      yields,
      slowness,
      lot,
      waitMs,
      setupHours,
      outside,
      family,
    }): Step => ({
      id,
      rate,
      skill,
      people: hands,
      slowness,
      lot,
      waitMs,
      outside,
      setupHours: Math.max(
        setupHours,
        ...own.flatMap(
          (machine) =>
            plant.machines[machine]!.changeovers?.flatMap(({ to, hours }) =>
              to === family ? hours : [],
            ) ?? [],
        ),
      ),
      machines: own,
      costPerHour,
      inputs,
      // A period that is forecast to yield nothing does not last for ever.
      outputs: scaled(outputs, yields.at(-1)! || 1),
    }),
  );
  const batches = tasks.flatMap(({ id, skill, operators, unitCost, inputs, outputs }) =>
    catalogueOf(plant)
      .operations.get(id)!
      .batches!.map(({ machine, hours, max, startCost }): Step => ({
        id,
        skill,
        people: operators,
        rate: max / hours,
        slowness: new Map(),
        lot: 0,
        waitMs: 0,
        setupHours: 0,
        machines: [machines.get(machine)!],
        costPerHour: (unitCost * max) / hours,
        inputs: scaled(inputs, max / hours),
        outputs: scaled(outputs, max / hours),
        batch: { hours, startCost },
      })),
  );
  return serving([...steady, ...batches], [...plant.materials.keys()]);
}

/** Units that an hour adds to a material. */
export function netPerHour({ inputs, outputs }: Recipe, material: number): number {
  return perHour(outputs, material) - perHour(inputs, material);
}

/** The time that one of its hours takes, where all of its machines work on it. */
export function meanSlowness(step: Step): number {
  const { slowness, machines } = step;
  return slowness.size === 0
    ? 1
    : machines.length / sumOf(machines, (machine) => 1 / slownessOn(step, machine));
}

export interface Requirement {
  material: number;
  /** What stock does not cover. */
  missing: number;
  /** Undefined for something that has to be bought. */
  step?: Step;
  hours: number;
}

/** One way to make each material: the fastest of the steps that can be run. */
export class Routing {
  private readonly makers = new Map<number, Step[]>();
  private readonly bills = new Map<number, number[]>();

  constructor(steps: Step[], canRun: (step: Step) => boolean) {
    const made = makersOf(steps);
    const possible = new Set(steps.filter(canRun));
    for (const [material, indices] of made) {
      const rank = (step: Step): number => Number(possible.has(step));
      const own = indices.map((index) => steps[index]!);
      this.makers.set(
        material,
        own.sort((a, b) => rank(b) - rank(a) || netPerHour(b, material) - netPerHour(a, material)),
      );
    }
  }

  /** The preferred one first. */
  makersOf(material: number): Step[] {
    return this.makers.get(material) ?? [];
  }

  /** A material and all that goes into it, each before its own inputs. */
  billOf(material: number): number[] {
    return ensure(this.bills, material, () => {
      const [seen, bill] = [new Set<number>(), [] as number[]];
      const visit = (one: number): void => {
        if (seen.has(one)) return;
        seen.add(one);
        for (const input of this.makersOf(one)[0]?.inputs ?? []) visit(input.material);
        bill.push(one);
      };
      visit(material);
      return bill.reverse();
    });
  }

  /** What a quantity takes at every level. `take` is asked for each material, and says how much it has. */
  explode(
    material: number,
    quantity: number,
    take: (material: number, wanted: number) => number = () => 0,
  ): Requirement[] {
    const wanted = new Map([[material, quantity]]);
    return this.billOf(material).flatMap((one): Requirement[] => {
      const gross = wanted.get(one) ?? 0;
      const missing = gross > 0 ? gross - take(one, gross) : 0;
      if (missing < QUANTITY_TOLERANCE) return [];
      const [step] = this.makersOf(one);
      const hours = step ? missing / netPerHour(step, one) : 0;
      for (const input of step?.inputs ?? []) addTo(wanted, input.material, input.perHour * hours);
      return [{ material: one, missing, step, hours }];
    });
  }
}

/** Which steps still have their people, machines and supplier after some time. */
export class Means {
  private readonly holders = new Map<number, number>();

  constructor(
    private readonly shop: Pick<Problem, 'workers' | 'machines'>,
    after = 0,
  ) {
    for (const { tenures } of shop.workers.filter((worker) => !isOutForGood(worker)))
      for (const { skill, to } of tenures) if (to > after) addTo(this.holders, skill, 1);
  }

  hasPeople({ people, skill }: Step): boolean {
    return people <= (this.holders.get(skill) ?? 0);
  }

  hasMachine({ machines }: Step): boolean {
    return (
      machines.length === 0 ||
      machines.some((machine) => !isOutForGood(this.shop.machines[machine]!))
    );
  }

  allow(step: Step): boolean {
    return this.hasPeople(step) && this.hasMachine(step) && step.outside?.from !== FOREVER;
  }
}

export function routingOf(shop: Pick<Problem, 'steps' | 'workers' | 'machines'>): Routing {
  const means = new Means(shop);
  return new Routing(shop.steps, (step) => means.allow(step));
}

export function isOutForGood({ outages }: Resource): boolean {
  return outages.some(({ to }) => to === FOREVER);
}
