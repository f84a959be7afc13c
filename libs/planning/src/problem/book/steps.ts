import {
  addTo,
  catalogueOf,
  ensure,
  FOREVER,
  PlantDefinition,
  QUANTITY_TOLERANCE,
} from '@shiftloop/plant';
import type { Task } from '../batch-problem';
import { indexById, makersOf, perHour, type Recipe, scaled, serving } from '../operations';
import type { Operation, Problem, Resource } from '../problem';
import type { Step } from './book';

/** Each after those that supply it. */
export function stepsOf(plant: PlantDefinition, operations: Operation[], tasks: Task[]): Step[] {
  const machines = indexById(plant.machines);
  const steady = operations.map(
    ({ id, skill, machines: own, costPerHour, inputs, outputs, yields }): Step => ({
      id,
      skill,
      people: 1,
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

export function routingOf({
  steps,
  workers,
  machines,
}: Pick<Problem, 'steps' | 'workers' | 'machines'>): Routing {
  const held = new Set(
    workers
      .filter((worker) => !isOutForGood(worker))
      .flatMap(({ tenures }) => tenures.map(({ skill }) => skill)),
  );
  return new Routing(
    steps,
    (step) =>
      (step.people === 0 || held.has(step.skill)) &&
      (step.machines.length === 0 ||
        step.machines.some((machine) => !isOutForGood(machines[machine]!))),
  );
}

export function isOutForGood({ outages }: Resource): boolean {
  return outages.some(({ to }) => to === FOREVER);
}
