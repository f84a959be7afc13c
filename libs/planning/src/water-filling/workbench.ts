import { addTo, ensure, HOUR, keyOf } from '@shiftloop/plant';
import { type Hours, hoursOf, noShares } from '../course/allocation';
import type { SkillLevels } from '../course/skill-levels';
import { isBanned } from '../problem/pins';
import type { Booking, Operation, Problem } from '../problem/problem';
import { crewOf, isRun, slownessOn } from '../problem/runs';
import { permittedHours, wholeSlots } from '../problem/workers';
import type { Quota } from '../timetable/quota';
import type { Taken } from './batch-starter';

type Task = Omit<Booking, 'from' | 'to'>;

const NOISE = 1e-7;

/** Hands out one period's hours for a heuristic, and never more than there are. */
export class Workbench {
  readonly allocation = noShares<Hours>();
  readonly kept: Quota['kept'] = new Map();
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
    for (const [index, booking] of this.standing())
      if (isRun(booking))
        this.keep(
          index,
          this.stillWanted(booking.operation, needs[booking.operation]!, booking.machine),
        );
  }

  runUpTo(operation: number, hours: number): void {
    const { skill, machines } = this.problem.operations[operation]!;
    const { people } = this.problem.operations[operation]!;
    for (const machine of machines.length === 0 ? [undefined] : machines) {
      for (const worker of people > 0 ? this.staffOf(skill) : [undefined]) {
        const wanted = this.stillWanted(operation, hours, machine);
        if (wanted < NOISE) return;
        const helpers =
          people > 1
            ? this.staffOf(skill)
                .filter((other) => other !== worker && this.workerHours[other]! > NOISE)
                .slice(0, people - 1)
            : [];
        if (1 + helpers.length >= people)
          this.assign({ worker, helpers, skill, operation, machine }, wanted);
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
    this.kept.set(index, hours / hoursOf(booking));
    return hours;
  }

  /** `wanted` and the result are hours on the clock. */
  private assign(task: Task, wanted: number): number {
    const { skill, operation: index, machine, pin } = task;
    const crew = crewOf(task);
    const operation = this.problem.operations[index ?? -1];
    if (crew.some((worker) => isBanned(this.problem, { ...task, worker }, this.period))) return 0;
    // The timetable rounds a run's time, and never its quantity.
    const most = Math.min(wanted, this.room(task));
    const hours = operation ? most : wholeSlots(most, this.slotMs);
    if (hours < NOISE) return 0;
    const share = Math.min(1, operation?.hands ?? 1);
    for (const worker of crew) {
      this.allocation[operation ? 'work' : 'training'].push({
        worker,
        skill,
        pin,
        hours: hours * share,
      });
      this.workerHours[worker]! -= hours * share;
    }
    if (!operation) {
      this.seats[skill]! -= hours;
      return hours;
    }
    const { inputs, outputs, yields, releases, outside } = operation;
    const done = hours / this.timeFor(operation, machine);
    const arrives =
      releases[this.period]?.promptHours === 0 ? releases[this.period]!.stage : undefined;
    this.allocation.runs.push({ operation: index!, machine, hours: done, arrives });
    for (const { material, perHour } of inputs) this.stock[material]! -= perHour * done;
    for (const { material, perHour } of arrives === undefined ? outputs : [])
      this.stock[material]! += perHour * yields[this.period]! * done;
    if (machine !== undefined) this.machineHours[machine]! -= hours;
    if (!outside) this.capacity -= hours;
    addTo(this.runHours, index!, done);
    return hours;
  }

  /** The time that one of an operation's hours takes. The first period's set-ups are left to its timetable. */
  private timeFor(operation: Operation, machine?: number): number {
    return slownessOn(operation, machine) + (this.period > 0 ? operation.overhead.hours : 0);
  }

  private room(task: Task): number {
    const { skill, machine } = task;
    const operation = this.problem.operations[task.operation ?? -1];
    if (!operation) return Math.min(this.workerHours[task.worker!]!, this.seats[skill]!);
    const { inputs, hands, outside } = operation;
    const hoursOfWorker = (worker: number): number => {
      const person = this.problem.workers[worker]!;
      const barred = person.hours[this.period]! - permittedHours(person, skill, this.period);
      return this.workerHours[worker]! < NOISE
        ? 0
        : (this.workerHours[worker]! - barred) / Math.min(1, hands);
    };
    return Math.min(
      ...crewOf(task).map(hoursOfWorker),
      outside
        ? outside.from > this.problem.periods[this.period]!.from
          ? 0
          : Infinity
        : this.capacity,
      machine === undefined ? Infinity : this.machineHours[machine]!,
      ...inputs.map(
        ({ material, perHour }) =>
          (this.stock[material]! / perHour) * this.timeFor(operation, machine),
      ),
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

  private stillWanted(operation: number, hours: number, machine?: number): number {
    return (
      (hours - (this.runHours.get(operation) ?? 0)) *
      this.timeFor(this.problem.operations[operation]!, machine)
    );
  }

  private roundUp(hours: number): number {
    const slot = this.slotMs / HOUR;
    return slot === 0 ? hours : Math.ceil(hours / slot - NOISE) * slot;
  }
}
