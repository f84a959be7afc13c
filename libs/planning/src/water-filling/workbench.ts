import { addTo, ensure, HOUR, keyOf } from '@shiftloop/plant';
import { addShare, type Hours, hoursOf, noShares } from '../course/allocation';
import type { SkillLevels } from '../course/skill-levels';
import { isBanned } from '../problem/pins';
import type { Booking, Problem } from '../problem/problem';
import { permittedHours, wholeSlots } from '../problem/workers';
import type { Quota } from '../timetable/quota';
import type { Taken } from './batch-starter';

type Task = Omit<Booking, 'from' | 'to'>;

const NOISE = 1e-7;

/** Hands out one period's hours for a heuristic, and never more than there are. */
export class Workbench {
  readonly quota: Quota = { allocation: noShares<Hours>(), kept: new Map() };
  private readonly period: number;
  private readonly slotMs: number;
  private readonly workerHours: number[];
  private readonly machineHours: number[];
  private readonly seats: number[];
  private readonly stock: number[];
  private capacity: number;
  private readonly runHours = new Map<number, number>();
  private readonly staff = new Map<number, number[]>();
  private readonly trainees = new Set<string>();

  constructor(
    readonly problem: Problem,
    readonly levels: SkillLevels,
    stock: number[],
    taken: Taken,
  ) {
    const period = (this.period = levels.period);
    this.slotMs = period === 0 ? problem.slotMs : 0;
    this.workerHours = problem.workers.map(({ hours }, worker) =>
      taken.workers.has(worker) ? 0 : hours[period]!,
    );
    this.machineHours = problem.machines.map(({ hours }, machine) =>
      taken.machines.has(machine) ? 0 : hours[period]!,
    );
    this.seats = problem.skills.map(({ trainingHours }) => trainingHours[period]!);
    this.stock = [...stock];
    this.capacity = problem.capacityHours[period]!;
  }

  keepPinned(): void {
    for (const booking of this.problem.pinned.filter(({ period }) => period === this.period)) {
      if (this.period === 0) this.keep(this.problem.standing.indexOf(booking), Infinity);
      else this.assign(booking, hoursOf(booking));
    }
  }

  /** Trains a worker towards a level for the next period, continuing issued training first. */
  trainTo(worker: number, skill: number, level: number): void {
    const { gainPerHour } = this.problem.skills[skill]!;
    if (gainPerHour === 0 || this.trainees.has(keyOf(worker, skill))) return;
    this.trainees.add(keyOf(worker, skill));
    let wanted = this.roundUp((level - this.levels.decayed(worker, skill)) / gainPerHour);
    for (const [index, booking] of this.standing()) {
      const isOwn =
        booking.operation === undefined && booking.worker === worker && booking.skill === skill;
      if (isOwn) wanted -= this.keep(index, wanted);
    }
    this.assign({ worker, skill }, wanted);
  }

  /** Keeps issued runs, up to the hours that each operation needs. */
  keepStanding(needs: number[]): void {
    for (const [index, { operation }] of this.standing()) {
      if (operation !== undefined) this.keep(index, this.stillWanted(operation, needs[operation]!));
    }
  }

  runUpTo(operation: number, hours: number): void {
    const { skill, machines } = this.problem.operations[operation]!;
    let wanted = this.stillWanted(operation, hours);
    for (const machine of machines.length === 0 ? [undefined] : machines) {
      for (const worker of this.staffOf(skill)) {
        if (wanted < NOISE) return;
        wanted -= this.assign({ worker, skill, operation, machine }, wanted);
      }
    }
  }

  private standing(): [number, Booking][] {
    return this.period === 0
      ? [...this.problem.standing.entries()].filter(([, { pin }]) => pin === undefined)
      : [];
  }

  private keep(index: number, wanted: number): number {
    const booking = this.problem.standing[index]!;
    const hours = this.assign(booking, Math.min(wanted, hoursOf(booking)));
    this.quota.kept.set(index, hours);
    return hours;
  }

  private assign(task: Task, wanted: number): number {
    const hours = wholeSlots(Math.min(wanted, this.room(task)), this.slotMs);
    if (hours < NOISE || isBanned(this.problem, task, this.period)) return 0;
    addShare(this.quota.allocation, task, { hours });
    this.workerHours[task.worker]! -= hours;
    if (task.operation === undefined) {
      this.seats[task.skill]! -= hours;
      return hours;
    }
    const { inputs, outputs, yields } = this.problem.operations[task.operation]!;
    for (const { material, perHour } of inputs) this.stock[material]! -= perHour * hours;
    for (const { material, perHour } of outputs)
      this.stock[material]! += perHour * yields[this.period]! * hours;
    if (task.machine !== undefined) this.machineHours[task.machine]! -= hours;
    this.capacity -= hours;
    addTo(this.runHours, task.operation, hours);
    return hours;
  }

  private room({ worker, skill, operation, machine }: Task): number {
    const free = this.workerHours[worker]!;
    if (operation === undefined || free < NOISE) return Math.min(free, this.seats[skill]!);
    const person = this.problem.workers[worker]!;
    const barred = person.hours[this.period]! - permittedHours(person, skill, this.period);
    const { inputs } = this.problem.operations[operation]!;
    return Math.min(
      free - barred,
      this.capacity,
      machine === undefined ? Infinity : this.machineHours[machine]!,
      ...inputs.map(({ material, perHour }) => this.stock[material]! / perHour),
    );
  }

  /** Those with the fewest certificates come first, which keeps the versatile free for others. */
  private staffOf(skill: number): number[] {
    return ensure(this.staff, skill, () => {
      const { workers, skills } = this.problem;
      const breadth = (worker: number): number =>
        skills.filter((_, other) => this.levels.certified(worker, other)).length;
      return [...workers.keys()]
        .filter((worker) => this.levels.certified(worker, skill))
        .map((worker) => ({ worker, breadth: breadth(worker) }))
        .sort((a, b) => a.breadth - b.breadth)
        .map(({ worker }) => worker);
    });
  }

  private stillWanted(operation: number, hours: number): number {
    return this.roundUp(hours) - (this.runHours.get(operation) ?? 0);
  }

  private roundUp(hours: number): number {
    const slot = this.slotMs / HOUR;
    return slot === 0 ? hours : Math.ceil(hours / slot - NOISE) * slot;
  }
}
