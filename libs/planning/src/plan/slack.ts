import { ensure, HOUR, isRostered, keyOf, show, sumOf } from '@shiftloop/plant';
import type { Allocation } from '../course/allocation';
import type { SkillLevels } from '../course/skill-levels';
import {
  type Cause,
  isOutDuring,
  machinesBooked,
  machinesDown,
  NO_CAPACITY,
  NO_MAKER,
  nobodyAtWork,
  notSupplied,
  peopleAbsent,
  peopleBooked,
  takesTime,
  teamTooSmall,
  TOO_DEAR,
  upstream,
} from '../dates/causes';
import { makersOf, serving } from '../problem/operations';
import type { Operation, Problem, Worker } from '../problem/problem';
import { firstLotHours } from '../problem/releases';
import { slownessOn } from '../problem/runs';
import { permittedHours } from '../problem/workers';

export const NEGLIGIBLE = 1e-3;

/** What one period's allocation leaves unused. */
export class Slack {
  private readonly period: number;
  /** Less time than this is of no use. */
  private readonly leastHours: number;
  private readonly workerHours: number[];
  private readonly machineHours: number[];
  private readonly causes = new Map<string, Cause | null>();
  /** By material: what keeps more from being made, at the far end of its chain. Null if nothing does. */
  private readonly roots = new Map<number, Cause | null>();
  private makers?: Map<number, number[]>;

  constructor(
    private readonly problem: Problem,
    private readonly allocation: Allocation,
    private readonly levels: SkillLevels,
    private readonly stock: number[],
  ) {
    this.period = levels.period;
    this.leastHours = Math.max(
      NEGLIGIBLE,
      this.period === 0 ? problem.slotMs / HOUR - NEGLIGIBLE : 0,
    );
    this.workerHours = problem.workers.map(() => 0);
    this.machineHours = problem.machines.map(({ hours }) => hours[this.period]!);
    for (const { worker, hours } of [...allocation.work, ...allocation.training])
      this.workerHours[worker]! += hours;
    for (const { operation, machine, hours } of allocation.runs)
      if (machine !== undefined)
        this.machineHours[machine]! -= hours * slownessOn(problem.operations[operation]!, machine);
  }

  causesFor(operation: Operation): Cause[] {
    return [
      ensure(
        this.causes,
        keyOf(operation.skill, operation.people > 1 ? operation.id : operation.people),
        () => this.lackOfPeople(operation),
      ) ?? [],
      this.lackOfMachines(operation) ?? [],
      this.lackOfInputs(operation),
      this.lackOfCapacity() ?? [],
    ].flat();
  }

  /** For a material whose makers, if it has any, are not held back in this period. An outage up its chain can still have cost time. */
  otherCause(material: number, isMade: boolean): Cause {
    const definition = this.problem.materials[material]!;
    if (!isMade) return definition.purchaseLimit > 0 ? this.usedUp(material) : NO_MAKER;
    for (const operation of serving(this.problem.operations, [material]).reverse()) {
      const outage = this.outageOf(operation);
      if (outage) return outage;
    }
    const slow = serving(this.problem.operations, [material]).find(
      (operation) => operation.waitMs > 0 || firstLotHours(operation) > 1,
    );
    return slow ? takesTime(slow) : TOO_DEAR;
  }

  causeForBatches(task: number): Cause {
    const { tasks, slots, machines, workers } = this.problem;
    const { skill, operators, id } = tasks[task]!;
    const staff = [...workers.entries()].filter(
      ([index, worker]) =>
        this.levels.certified(index, skill) && permittedHours(worker, skill, this.period) > 0,
    );
    if (staff.length < operators)
      return (
        this.lackOfPeople({ id, skill, people: 1 }) ?? {
          limit: 'skill',
          skill: this.problem.skills[skill]!.id,
          reason: `too few operators for ${show(id)} are at work`,
          remedy: `bring in an operator for ${show(id)}`,
        }
      );
    const own = [
      ...new Set(
        slots.filter((slot) => slot.task === task).map(({ machine }) => machines[machine]!.id),
      ),
    ];
    const reason =
      own.length === 0
        ? `no machine is free for ${show(id)} within the horizon`
        : `batches of ${show(id)} do not end in time`;
    return {
      limit: 'machine',
      machines: own,
      reason,
      remedy: `free a machine for ${show(id)} earlier, or agree a later date`,
    };
  }

  private lackOfPeople({
    id,
    skill,
    people,
  }: Pick<Operation, 'id' | 'skill' | 'people'>): Cause | null {
    const staff = [...this.problem.workers.entries()]
      .filter(([index]) => this.levels.certified(index, skill))
      .map(([index, worker]) => ({
        hours: permittedHours(worker, skill, this.period),
        used: this.workerHours[index]!,
      }))
      .filter(({ hours }) => hours > 0);
    if (staff.filter(({ hours, used }) => hours - used >= this.leastHours).length >= people)
      return null;
    const definition = this.problem.skills[skill]!;
    if (staff.length === 0) return nobodyAtWork(definition);
    const absent = this.absentHolders(skill);
    if (absent.length > 0) return peopleAbsent(definition, absent);
    return staff.length < people
      ? teamTooSmall(definition, { id, people })
      : peopleBooked(definition);
  }

  private absentHolders(skill: number): Worker[] {
    const { workers, periods, later } = this.problem;
    return workers.filter(
      (worker) =>
        worker.abilities[skill]!.certified &&
        periods
          .slice(0, this.period + 1)
          .some(
            (period) =>
              isOutDuring(worker, period) && isRostered(later.plant, worker.pattern, period),
          ),
    );
  }

  private lackOfMachines(operation: Operation): Cause | undefined {
    const { machines } = operation;
    if (
      machines.length === 0 ||
      machines.some((machine) => this.machineHours[machine]! >= this.leastHours)
    )
      return undefined;
    return (
      this.outageOf(operation) ??
      machinesBooked(machines.map((machine) => this.problem.machines[machine]!))
    );
  }

  /** Hours that were lost earlier in the horizon are still missing now. */
  private outageOf({ machines }: Operation): Cause | undefined {
    const periods = this.problem.periods.slice(0, this.period + 1);
    const down = machines
      .map((machine) => this.problem.machines[machine]!)
      .filter((machine) => periods.some((period) => isOutDuring(machine, period)));
    return down.length > 0 ? machinesDown(down, periods.at(-1)!) : undefined;
  }

  private lackOfInputs(operation: Operation): Cause[] {
    return this.inputsUsedUp(operation).flatMap((material) => {
      const root = this.rootFor(material);
      return root ? upstream(this.problem.materials[material]!, root) : [];
    });
  }

  private inputsUsedUp({ inputs }: Operation): number[] {
    return inputs
      .filter(({ material, perHour }) => this.stock[material]! < perHour * this.leastHours)
      .map(({ material }) => material);
  }

  private usedUp(material: number): Cause {
    const definition = this.problem.materials[material]!;
    return notSupplied(
      definition,
      definition.deliveries.some(({ stage }) => stage > this.period),
    );
  }

  /** An input that is made just in time has no stock either, but binds only if its makers are held back. */
  private rootFor(material: number): Cause | null {
    if (this.roots.has(material)) return this.roots.get(material)!;
    this.roots.set(material, this.usedUp(material));
    const { operations } = this.problem;
    const roots = ((this.makers ??= makersOf(operations)).get(material) ?? []).map((index) => {
      const maker = operations[index]!;
      const earlier = (): Cause | null =>
        this.inputsUsedUp(maker)
          .map((input) => this.rootFor(input))
          .find(Boolean) ?? null;
      return this.lackOfMachines(maker) ?? this.lackOfPeople(maker) ?? earlier();
    });
    if (roots.length > 0) this.roots.set(material, roots.includes(null) ? null : roots[0]!);
    return this.roots.get(material)!;
  }

  private lackOfCapacity(): Cause | undefined {
    const left =
      this.problem.capacityHours[this.period]! -
      sumOf(this.allocation.runs, ({ operation, hours }) =>
        this.problem.operations[operation]!.outside ? 0 : hours,
      );
    return left < this.leastHours ? NO_CAPACITY : undefined;
  }
}
