import {
  Availability,
  disposalLimit,
  ensure,
  groupBy,
  hoursIn,
  type Interval,
  isForecast,
  levelOf,
  type PlantDefinition,
  type PlantState,
  purchaseLimit,
  reaches,
  runningBatches,
  sumOf,
  unqualified,
  unshipped,
} from '@shiftloop/plant';
import type { Flow } from './batch-problem';
import { tasksOf } from './batches';
import type { Bucket, Step } from './book/book';
import { crewsOf } from './book/buckets';
import { stepsOf } from './book/steps';
import { operationsOf } from './operations';
import type { Material } from './problem';
import { workingWindows } from './workers';

/** A stretch of history as one question: what would it have cost at the least? */
export interface PastProblem {
  steps: Step[];
  periods: Bucket[];
  materials: PastMaterial[];
  /** By skill. */
  apprentices: Apprentices[];
}

/** Lists have an entry for each period. */
export interface PastMaterial extends Pick<
  Material,
  'holdingCost' | 'backlogCost' | 'price' | 'maxSale' | 'purchaseLimit'
> {
  arrivals: number[];
  due: number[];
  /** What was ordered in the period. Undefined where there is a reason to make it before that. */
  placed?: number[];
}

/** The least that it takes to add a holder of a skill. */
export interface Apprentices {
  cost: number;
  /** The first period in which one could work, and the most hours that one has in any. */
  from: number;
  hours: number;
}

/** Gathers what a plant could have done, period by period, from states in which nothing is made or shipped. */
export class PastRecord {
  private readonly periods: Bucket[] = [];
  private readonly times: Interval[] = [];
  private readonly arrivals: number[][] = [];
  private readonly plant: PlantDefinition;
  /** By worker. A certificate counts from its first day on, as if it had been kept up for nothing. */
  private readonly held = new Map<string, Set<number>>();
  private readonly leastTraining: number[];
  private readonly orders = new Map<
    string,
    { material: string; quantity: number; due: number; placedAt: number }
  >();
  private readonly forecast = new Set<string>();
  private readonly openingBacklog: number[];
  private stock: number[];

  constructor(state: PlantState) {
    this.plant = state.definition;
    this.leastTraining = this.plant.skills.map(() => Infinity);
    this.stock = this.plant.materials.map(() => 0);
    this.openingBacklog = this.plant.materials.map(
      ({ id }) => state.materials.get(id)!.openingBacklog,
    );
  }

  noteHolders({ workers }: PlantState): void {
    const { skills } = this.plant;
    for (const [worker, { qualifications }] of workers) {
      const own = ensure(this.held, worker, () => new Set([skills.length]));
      skills.forEach(({ id, threshold, gainPerHour }, skill) => {
        const level = levelOf(qualifications.get(id) ?? unqualified());
        if (reaches(level, threshold)) own.add(skill);
        else if (!own.has(skill))
          this.leastTraining[skill] = Math.min(
            this.leastTraining[skill]!,
            (threshold - level) / gainPerHour,
          );
      });
    }
  }

  /** Call it at the last moment of a period. */
  closePeriod(state: PlantState): void {
    const { plant } = this;
    const { period } = state;
    const availability = new Availability(state);
    this.noteHolders(state);
    const people = [...state.workers].map(([id, { pattern }]) => ({
      skills: [...this.held.get(id)!].sort((a, b) => a - b),
      hours: Math.min(
        hoursIn(workingWindows(state, availability, id, period)),
        (pattern.hoursPerShift ?? Infinity) + (plant.overtime?.hoursPerShift ?? 0),
      ),
    }));
    this.times.push(period);
    this.periods.push({
      crews: crewsOf(people),
      skillHours: Array<number>(plant.skills.length + 1).fill(Infinity),
      machineHours: plant.machines.map(({ id }) => hoursIn(availability.ofMachine(id, period))),
      capacityHours: plant.control.capacityHours ?? Infinity,
    });

    const inMachines = [...runningBatches(state).values()].flatMap(({ outputs }) => outputs);
    const stock = plant.materials.map(
      ({ id }) =>
        state.materials.get(id)!.stock +
        sumOf(inMachines, (one) => (one.material === id ? one.quantity : 0)),
    );
    this.arrivals.push(
      stock.map((quantity, material) => Math.max(0, quantity - this.stock[material]!)),
    );
    this.stock = stock;
    for (const { id } of plant.materials) if (isForecast(state, id)) this.forecast.add(id);
    for (const [id, order] of state.orders)
      this.orders.set(id, { ...order, quantity: unshipped(order) });
  }

  finish(): PastProblem {
    const { plant, times } = this;
    const steps = stepsOf(
      plant,
      // Mixed shares of attention can add up to a whole person, so the bound takes them as they are.
      operationsOf(plant, () => [1]).map((operation) => ({
        ...operation,
        hands: operation.people,
      })),
      tasksOf(plant),
    );
    const inputs = new Set(steps.flatMap((step) => step.inputs.map(({ material }) => material)));
    const byProducts = new Set(
      steps.flatMap(({ outputs }) =>
        outputs.length > 1 ? outputs.map(({ material }) => material) : [],
      ),
    );
    const holdingOf = (flows: Flow[]): number =>
      sumOf(flows, ({ material, perHour }) => perHour * plant.materials[material]!.holdingCost);
    const cheaperToHold = new Set(
      steps.flatMap((step) =>
        holdingOf(step.outputs) < holdingOf(step.inputs)
          ? step.outputs.map(({ material }) => material)
          : [],
      ),
    );
    const hasBatches = steps.some(({ batch }) => batch);
    const orders = groupBy(this.orders.values(), ({ material }) => material);
    const longest = times.reduce((most, time) => Math.max(most, hoursIn([time])), 0);

    const materials = plant.materials.map((definition, index): PastMaterial => {
      const { id, holdingCost, backlogCost, price = 0, maxSale = 0, minStock } = definition;
      const [due, placed] = [times.map(() => 0), times.map(() => 0)];
      due[0] = placed[0] = this.openingBacklog[index]!;
      for (const order of orders.get(id) ?? []) {
        // It ships, or counts as late, at the first end of a period that is not before it is due.
        const period = times.findIndex(({ to }) => to >= order.due && to > order.placedAt);
        if (period >= 0) due[period]! += order.quantity;
        placed[
          Math.max(
            0,
            times.findIndex(({ to }) => to > order.placedAt),
          )
        ]! += order.quantity;
      }
      const isMadeToOrder =
        !inputs.has(index) &&
        !byProducts.has(index) &&
        !cheaperToHold.has(index) &&
        !this.forecast.has(id) &&
        !minStock &&
        !maxSale &&
        !hasBatches;
      return {
        // Goods in a batch, or disposed of, cost nothing to hold.
        holdingCost: hasBatches || disposalLimit(definition) > 0 ? 0 : holdingCost,
        backlogCost,
        price,
        maxSale,
        due,
        purchaseLimit: purchaseLimit(definition),
        arrivals: this.arrivals.map((own) => own[index]!),
        placed: isMadeToOrder ? placed : undefined,
      };
    });
    const apprentices = plant.skills.map(({ trainingCost }, skill) => {
      const hours = this.leastTraining[skill]!;
      return { cost: hours * trainingCost, from: Math.floor(hours / longest), hours: longest };
    });
    return { steps, periods: this.periods, materials, apprentices };
  }
}
