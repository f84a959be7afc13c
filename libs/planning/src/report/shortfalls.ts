import {
  ensure,
  HOUR,
  type Period,
  type Shortfall,
  show,
  sumOf,
  tidy,
  viewPeriod,
} from '@shiftloop/plant';
import type { Allocation, Course } from '../course/allocation';
import { SkillLevels } from '../course/skill-levels';
import type { Schedule, StockPosition } from '../course/schedule';
import { makersOf } from '../problem/operations';
import type { Operation, Problem } from '../problem/problem';
import { permittedHours } from '../problem/workers';

type Cause = Pick<Shortfall, 'limit' | 'skill' | 'machines' | 'input' | 'reason'>;

const NEGLIGIBLE = 1e-3;

/** Each run of periods in which a material ends short, with what was used up when it began. */
export function shortfallsOf(
  problem: Problem,
  course: Course,
  { positions }: Schedule,
  current: Period,
): Shortfall[] {
  const batchMakers = makersOf(problem.tasks);
  const makers = makersOf(problem.operations);
  const levels = new SkillLevels(problem);
  // The model may hold goods back for its terminal conditions, but the plant will ship them.
  const missing = (at?: StockPosition): number => (at ? at.backlog - at.stock : 0);
  const isShort = (at?: StockPosition): boolean => missing(at) > NEGLIGIBLE;

  return course.flatMap((allocation, period) => {
    const slack = new Slack(
      problem,
      allocation,
      levels,
      positions.map((at) => at[period]!.stock),
    );
    const found = positions.flatMap((at, material): Shortfall[] => {
      if (!isShort(at[period]) || isShort(at[period - 1])) return [];
      const recovery = at.findIndex((later, index) => index > period && !isShort(later));
      const causes = (makers.get(material) ?? []).map((maker) =>
        slack.causeFor(problem.operations[maker]!),
      );
      causes.push(...(batchMakers.get(material) ?? []).map((task) => slack.causeForBatches(task)));
      const cause = causes.find(({ limit }) => limit !== 'cost') ?? causes[0];
      return [
        {
          material: problem.materials[material]!.id,
          ...viewPeriod(period === 0 ? current : problem.periods[period]!),
          quantity: tidy(missing(at[period])),
          periods: (recovery < 0 ? at.length : recovery) - period,
          ...(cause ?? { limit: 'operation', reason: 'no operation makes it' }),
        },
      ];
    });
    levels.advance(allocation);
    return found;
  });
}

/** What one period's allocation leaves unused. */
class Slack {
  private readonly period: number;
  /** Less time than this is of no use. */
  private readonly leastHours: number;
  private readonly workerHours: number[];
  private readonly machineHours: number[];
  private readonly causes = new Map<number, Cause | null>();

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

  causeFor(operation: Operation): Cause {
    return (
      ensure(this.causes, operation.skill, () => this.lackOfPeople(operation.skill)) ??
      this.lackOfMachines(operation) ??
      this.lackOfInput(operation) ??
      this.lackOfCapacity() ?? {
        limit: 'cost',
        reason:
          'nothing is used up: making more then would cost more, or does not fit the timetable',
      }
    );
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
    return { limit: 'machine', machines: own, reason };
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
    return id === undefined ? { limit: 'hours', reason } : { limit: 'skill', skill: id, reason };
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
    };
  }

  private lackOfInput({ inputs }: Operation): Cause | undefined {
    const missing = inputs.find(
      ({ material, perHour }) => this.stock[material]! < perHour * this.leastHours,
    );
    if (!missing) return undefined;
    const { id } = this.problem.materials[missing.material]!;
    return { limit: 'material', input: id, reason: `the input ${show(id)} is used up` };
  }

  private lackOfCapacity(): Cause | undefined {
    const left =
      this.problem.capacityHours[this.period]! - sumOf(this.allocation.runs, ({ hours }) => hours);
    return left < this.leastHours
      ? { limit: 'hours', reason: 'capacityHours is used up' }
      : undefined;
  }
}
