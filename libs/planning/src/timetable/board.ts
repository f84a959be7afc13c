import {
  addTo,
  clip,
  ensure,
  FOREVER,
  groupBy,
  HOUR,
  intersect,
  type Interval,
  sumOf,
} from '@shiftloop/plant';
import { Diary } from '../course/diary';
import { isBanned } from '../problem/pins';
import type { Booking, Problem, Resource } from '../problem/problem';
import type { Quota } from './quota';
import { paced, StockTimeline } from './stock-timeline';

/** With exact hours, a run shorter than this is rounding error. */
const SHORTEST_RUN_MS = 50;

/** In a worker's diary, a task is a skill to work in; training has the negative numbers. */
function taskOf({ skill, operation }: Pick<Booking, 'skill' | 'operation'>): number {
  return operation === undefined ? -1 - skill : skill;
}

function lengthOf({ from, to }: Interval): number {
  return to - from;
}

/** One attempt to lay a quota out in time, with nobody and nothing in two places at once. */
export class Board {
  readonly bookings: Booking[] = [];
  /** Milliseconds of each operation that are not booked yet. */
  readonly unplaced = new Map<number, number>();
  /** Milliseconds of rushes that found no place in time. */
  overdueMs = 0;
  private readonly wanted: ReadonlyMap<number, number>;
  private readonly workers: Diary[];
  private readonly machines: Diary[];
  private readonly holders = new Map<number, number[]>();
  private readonly stock: StockTimeline;
  private readonly kept: Map<number | undefined, Booking[]>;
  private readonly remnants: Map<number, number>;
  private readonly stepMs: number;

  constructor(
    private readonly problem: Problem,
    private readonly quota: Quota,
    /** Whether a run takes the longest stretch on offer or the earliest. */
    private readonly prefer: 'longest' | 'earliest',
  ) {
    this.stepMs = problem.slotMs || 1;
    const diaryOf = ({ windows, hours }: Resource): Diary =>
      new Diary(windows[0]!, this.ms(hours[0]!));
    this.workers = problem.workers.map(diaryOf);
    this.machines = problem.machines.map(diaryOf);
    this.stock = new StockTimeline(problem);

    const { work, runs, training } = quota.allocation;
    for (const { worker, skill, hours } of work)
      this.workers[worker]!.promise(skill, this.ms(hours));
    for (const share of training)
      this.workers[share.worker]!.promise(taskOf(share), this.ms(share.hours));
    for (const { operation, machine, hours } of runs) {
      addTo(this.unplaced, operation, this.ms(hours));
      if (machine !== undefined) this.machines[machine]!.promise(operation, this.ms(hours));
    }
    this.wanted = new Map(this.unplaced);
    this.remnants = new Map(quota.remnants);
    this.kept = groupBy(this.reserveKept(), ({ operation }) => operation);
  }

  get unplacedMs(): number {
    return sumOf(this.unplaced.values(), (ms) => (ms < SHORTEST_RUN_MS ? 0 : ms));
  }

  /** The part of the unplaced time that orders need for their dates. */
  get missingMs(): number {
    return sumOf(this.quota.pressing ?? [], ([operation, hours]) => {
      const wanted = this.wanted.get(operation) ?? 0;
      return Math.max(
        0,
        Math.min(wanted, this.ms(hours)) - wanted + (this.unplaced.get(operation) ?? 0),
      );
    });
  }

  /** Books what has to be done by some time within the period. `order` has suppliers first. */
  placeRushes(order: number[]): void {
    const due = new Map<number, number>();
    for (const [before, rushes] of groupBy(this.quota.rushes ?? [], (rush) => rush.before)) {
      for (const { operation, hours } of rushes) addTo(due, operation, hours * HOUR);
      const until = this.slotBefore(before + this.stepMs - 1);
      for (const operation of order.filter((one) => due.has(one))) {
        this.confirmKept(operation, until);
        const wanted = Math.ceil(due.get(operation)! / this.stepMs - 1e-4) * this.stepMs;
        const missing = (): number =>
          Math.min(wanted, this.wanted.get(operation) ?? 0) -
          sumOf(this.bookings, (run) =>
            run.operation === operation ? Math.max(0, Math.min(run.to, until) - run.from) : 0,
          );
        this.placeRuns(operation, missing(), until);
        if (missing() >= SHORTEST_RUN_MS) this.overdueMs += missing();
      }
    }
  }

  /** Books an operation up to a share of its hours. Call it for suppliers first. */
  placeOperation(operation: number, share: number): void {
    this.confirmKept(operation, Infinity);
    const later = this.ms(((1 - share) * (this.wanted.get(operation) ?? 0)) / HOUR);
    this.placeRuns(operation, (this.unplaced.get(operation) ?? 0) - later, Infinity);
  }

  private confirmKept(operation: number, until: number): void {
    const kept = this.kept.get(operation) ?? [];
    for (const booking of kept.filter(({ from }) => from < until)) {
      if (this.stock.supplies(paced(this.problem.operations[operation]!, booking.pace), booking))
        this.confirm(booking);
      else for (const [diary, task] of this.diariesOf(booking)) diary.cancel(task, booking);
    }
    this.kept.set(
      operation,
      kept.filter(({ from }) => from >= until),
    );
  }

  private placeRuns(operation: number, ms: number, until: number): void {
    const reserved = sumOf(this.kept.get(operation) ?? [], lengthOf);
    const unplaced = (): number => (this.unplaced.get(operation) ?? 0) - reserved;
    const floor = Math.max(0, unplaced() - ms);
    const place = (most: number, pace?: number): boolean => {
      const run = most >= SHORTEST_RUN_MS && this.bestRun(operation, most, until, pace);
      if (run) {
        this.reserve(run);
        this.confirm(run);
      }
      return Boolean(run);
    };
    const pace = this.remnants.get(operation);
    while (place(unplaced() - Math.max(floor, pace === undefined ? 0 : this.stepMs)));
    if (pace !== undefined && floor === 0 && place(Math.min(unplaced(), this.stepMs), pace))
      this.remnants.delete(operation);
  }

  /** Training needs nothing but the worker, so it goes last and fills the gaps. */
  placeTraining(): void {
    this.bookings.push(...(this.kept.get(undefined) ?? []));
    for (const { worker, skill } of this.quota.allocation.training) {
      const diary = this.workers[worker]!;
      const task = taskOf({ skill });
      while (diary.promisedTo(task) > 0 && diary.free.length > 0) {
        const wanted = diary.promisedTo(task);
        const room = diary.free.find((free) => lengthOf(free) >= wanted) ?? diary.free[0]!;
        const booking = {
          worker,
          skill,
          from: room.from,
          to: Math.min(room.to, room.from + wanted),
        };
        this.reserve(booking);
        this.bookings.push(booking);
      }
    }
  }

  private reserveKept(): Booking[] {
    return [...this.quota.kept].flatMap(([standing, hours]) => {
      const whole = this.problem.standing[standing]!;
      const isWhole = lengthOf(whole) - this.ms(hours) < SHORTEST_RUN_MS;
      const booking = isWhole ? whole : { ...whole, to: whole.from + this.ms(hours) };
      if (lengthOf(booking) < (isWhole ? 1 : SHORTEST_RUN_MS)) return [];
      this.reserve(booking);
      return [booking];
    });
  }

  private bestRun(
    operation: number,
    most: number,
    before: number,
    pace?: number,
  ): Booking | undefined {
    let best: Booking | undefined;
    for (const run of this.possibleRuns(operation, most, before, pace)) {
      if (lengthOf(run) >= SHORTEST_RUN_MS && (!best || this.compare(run, best) < 0)) best = run;
    }
    return best;
  }

  private *possibleRuns(
    operation: number,
    most: number,
    before: number,
    pace?: number,
  ): Generator<Booking> {
    const definition = this.problem.operations[operation]!;
    const { skill, machines } = definition;
    for (const worker of this.holdersOf(skill)) {
      const diary = this.workers[worker]!;
      const { until } = this.problem.workers[worker]!.abilities[skill]!;
      if (diary.allowance(skill) === 0 || isBanned(this.problem, { worker, skill, operation }, 0))
        continue;
      const free = clip(diary.free, {
        from: -FOREVER,
        to: Math.min(before, this.slotBefore(until)),
      });

      for (const machine of machines.length === 0 ? [undefined] : machines) {
        const machineDiary = machine === undefined ? undefined : this.machines[machine]!;
        const wanted = Math.min(
          most,
          diary.allowance(skill),
          machineDiary?.allowance(operation) ?? Infinity,
        );
        for (const room of wanted === 0
          ? []
          : machineDiary
            ? intersect(free, machineDiary.free)
            : free) {
          const time = this.stock.longestRun(paced(definition, pace), room, wanted, this.stepMs);
          if (time) yield { ...time, worker, skill, operation, machine, ...(pace && { pace }) };
        }
      }
    }
  }

  private holdersOf(skill: number): number[] {
    const { workers } = this.problem;
    return ensure(this.holders, skill, () =>
      [...workers.keys()].filter((worker) => workers[worker]!.abilities[skill]!.certified),
    );
  }

  private compare(a: Booking, b: Booking): number {
    const byLength = lengthOf(b) - lengthOf(a);
    const byStart = a.from - b.from;
    const promised = (run: Booking): number =>
      sumOf(this.diariesOf(run), ([diary, task]) =>
        Math.min(lengthOf(run), diary.promisedTo(task)),
      );
    return (
      (this.prefer === 'longest' ? byLength || byStart : byStart || byLength) ||
      promised(b) - promised(a)
    );
  }

  private reserve(booking: Booking): void {
    for (const [diary, task] of this.diariesOf(booking)) diary.book(task, booking);
  }

  private confirm(run: Booking): void {
    this.stock.add(paced(this.problem.operations[run.operation!]!, run.pace), run);
    addTo(this.unplaced, run.operation!, -lengthOf(run));
    this.bookings.push(run);
  }

  private diariesOf(booking: Booking): [Diary, number][] {
    const own: [Diary, number] = [this.workers[booking.worker]!, taskOf(booking)];
    return booking.machine === undefined
      ? [own]
      : [own, [this.machines[booking.machine]!, booking.operation!]];
  }

  private slotBefore(time: number): number {
    const { from } = this.problem.periods[0]!;
    return from + Math.floor((time - from) / this.stepMs) * this.stepMs;
  }

  private ms(hours: number): number {
    return Math.round((hours * HOUR) / this.stepMs) * this.stepMs;
  }
}
