import {
  addTo,
  clip,
  FOREVER,
  groupBy,
  HOUR,
  intersect,
  type Interval,
  sumOf,
} from '@shiftloop/plant';
import { isBanned } from '../problem/pins';
import type { Booking, Problem } from '../problem/problem';
import { Diary } from './diary';
import type { Quota } from './quota';
import { StockTimeline } from './stock-timeline';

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
  private readonly wanted: ReadonlyMap<number, number>;
  private readonly workers: Diary[];
  private readonly machines: Diary[];
  private readonly stock: StockTimeline;
  private readonly kept: Map<number | undefined, Booking[]>;
  private readonly stepMs: number;

  constructor(
    private readonly problem: Problem,
    private readonly quota: Quota,
    /** Whether a run takes the longest stretch on offer or the earliest. */
    private readonly prefer: 'longest' | 'earliest',
  ) {
    this.stepMs = problem.slotMs || 1;
    const diaryOf = ({ windows, hours }: Problem['machines'][number]): Diary =>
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
    this.kept = groupBy(this.reserveKept(), ({ operation }) => operation);
  }

  get unplacedMs(): number {
    return sumOf(this.unplaced.values(), (ms) => (ms < SHORTEST_RUN_MS ? 0 : ms));
  }

  /** Books an operation up to a share of its hours. Call it for suppliers first. */
  placeOperation(operation: number, share: number): void {
    for (const booking of this.kept.get(operation) ?? []) {
      if (this.stock.supplies(this.problem.operations[operation]!, booking)) this.confirm(booking);
      else for (const [diary, task] of this.diariesOf(booking)) diary.cancel(task, booking);
    }
    this.kept.delete(operation);

    const later = this.ms(((1 - share) * (this.wanted.get(operation) ?? 0)) / HOUR);
    for (let run = this.bestRun(operation, later); run; run = this.bestRun(operation, later)) {
      this.reserve(run);
      this.confirm(run);
    }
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

  private bestRun(operation: number, leftForLater: number): Booking | undefined {
    const most = (this.unplaced.get(operation) ?? 0) - leftForLater;
    if (most < SHORTEST_RUN_MS) return undefined;
    let best: Booking | undefined;
    for (const run of this.possibleRuns(operation, most)) {
      if (lengthOf(run) >= SHORTEST_RUN_MS && (!best || this.compare(run, best) < 0)) best = run;
    }
    return best;
  }

  private *possibleRuns(operation: number, most: number): Generator<Booking> {
    const definition = this.problem.operations[operation]!;
    const { skill, machines } = definition;
    for (const [worker, diary] of this.workers.entries()) {
      const { certified, until } = this.problem.workers[worker]!.abilities[skill]!;
      if (
        !certified ||
        diary.allowance(skill) === 0 ||
        isBanned(this.problem, { worker, skill, operation }, 0)
      )
        continue;
      const free = clip(diary.free, { from: -FOREVER, to: this.slotBefore(until) });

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
          const time = this.stock.longestRun(definition, room, wanted, this.stepMs);
          if (time) yield { ...time, worker, skill, operation, machine };
        }
      }
    }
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
    this.stock.add(this.problem.operations[run.operation!]!, run);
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
