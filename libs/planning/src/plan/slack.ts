import { ensure, HOUR, type Shortfall, show, sumOf } from '@shiftloop/plant';
import type { Allocation } from '../course/allocation';
import type { SkillLevels } from '../course/skill-levels';
import { makersOf } from '../problem/operations';
import type { Operation, Problem } from '../problem/problem';
import { permittedHours } from '../problem/workers';

export type Cause = Pick<Shortfall, 'limit' | 'skill' | 'machines' | 'input' | 'reason' | 'remedy'>;

export const NEGLIGIBLE = 1e-3;

/** What one period's allocation leaves unused. */
export class Slack {
  private readonly period: number;
  /** Less time than this is of no use. */
  private readonly leastHours: number;
  private readonly workerHours: number[];
  private readonly machineHours: number[];
  private readonly causes = new Map<number, Cause | null>();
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
    for (const { machine, hours } of allocation.runs)
      if (machine !== undefined) this.machineHours[machine]! -= hours;
  }

  causesFor(operation: Operation): Cause[] {
    return [
      ensure(this.causes, operation.skill, () => this.lackOfPeople(operation.skill)) ?? [],
      this.lackOfMachines(operation) ?? [],
      this.lackOfInputs(operation),
      this.lackOfCapacity() ?? [],
    ].flat();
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
        this.lackOfPeople(skill) ?? {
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

  private lackOfPeople(skill: number): Cause | null {
    const { id } = this.problem.skills[skill]!;
    const staff = [...this.problem.workers.entries()]
      .filter(([index]) => this.levels.certified(index, skill))
      .map(([index, worker]) => ({
        hours: permittedHours(worker, skill, this.period),
        used: this.workerHours[index]!,
      }))
      .filter(({ hours }) => hours > 0);
    if (staff.some(({ hours, used }) => hours - used >= this.leastHours)) return null;
    const who = id === undefined ? '' : ` certified in ${show(id)}`;
    const reason =
      staff.length === 0 ? `nobody${who} is at work` : `everybody${who} is fully booked`;
    const remedy = `bring in somebody${who}`;
    return id === undefined
      ? { limit: 'hours', reason, remedy }
      : { limit: 'skill', skill: id, reason, remedy };
  }

  private lackOfMachines({ machines }: Operation): Cause | undefined {
    if (
      machines.length === 0 ||
      machines.some((machine) => this.machineHours[machine]! >= this.leastHours)
    )
      return undefined;
    const ids = machines.map((machine) => this.problem.machines[machine]!.id);
    const allDown = machines.every(
      (machine) => this.problem.machines[machine]!.hours[this.period] === 0,
    );
    const named = ids.slice(0, 5).map(show).join(', ') + (ids.length > 5 ? ' and others' : '');
    return {
      limit: 'machine',
      machines: ids,
      reason: `${named} ${ids.length > 1 ? 'are' : 'is'} ${allDown ? 'down' : 'fully booked'}`,
      remedy: allDown ? `get ${named} running` : `add a machine beside ${named}`,
    };
  }

  private lackOfInputs(operation: Operation): Cause[] {
    return this.inputsUsedUp(operation).flatMap((material) => {
      const [root, own] = [this.rootFor(material), this.usedUp(material)];
      if (!root) return [];
      return root.input === own.input
        ? own
        : {
            ...own,
            reason: `${own.reason} as ${root.reason}`,
            remedy: `${own.remedy}, or ${root.remedy}`,
          };
    });
  }

  private inputsUsedUp({ inputs }: Operation): number[] {
    return inputs
      .filter(({ material, perHour }) => this.stock[material]! < perHour * this.leastHours)
      .map(({ material }) => material);
  }

  private usedUp(material: number): Cause {
    const { id } = this.problem.materials[material]!;
    return {
      limit: 'material',
      input: id,
      reason: `the input ${show(id)} is used up`,
      remedy: `get more ${show(id)}`,
    };
  }

  /** An input that is made just in time has no stock either, but binds only if its makers are held back. */
  private rootFor(material: number): Cause | null {
    if (this.roots.has(material)) return this.roots.get(material)!;
    this.roots.set(material, this.usedUp(material));
    const { operations } = this.problem;
    const roots = ((this.makers ??= makersOf(operations)).get(material) ?? []).map((index) => {
      const maker = operations[index]!;
      const upstream = (): Cause | null =>
        this.inputsUsedUp(maker)
          .map((input) => this.rootFor(input))
          .find(Boolean) ?? null;
      return this.lackOfMachines(maker) ?? this.lackOfPeople(maker.skill) ?? upstream();
    });
    if (roots.length > 0) this.roots.set(material, roots.includes(null) ? null : roots[0]!);
    return this.roots.get(material)!;
  }

  private lackOfCapacity(): Cause | undefined {
    const left =
      this.problem.capacityHours[this.period]! - sumOf(this.allocation.runs, ({ hours }) => hours);
    return left < this.leastHours
      ? { limit: 'hours', reason: 'capacityHours is used up', remedy: 'raise capacityHours' }
      : undefined;
  }
}
