import { addTo, type Interval, subtract, sumOf } from '@shiftloop/plant';

/**
 * One period of one worker or machine while work is booked: the time still free,
 * and how much of it is promised to each task. All amounts are in milliseconds.
 */
export class Diary {
  free: Interval[];
  private readonly promised = new Map<number, number>();
  private spare: number;

  constructor(windows: Interval[], limit: number) {
    this.free = windows;
    this.spare = limit;
  }

  promise(task: number, amount: number): void {
    addTo(this.promised, task, amount);
    this.spare -= amount;
  }

  promisedTo(task: number): number {
    return this.promised.get(task) ?? 0;
  }

  /** What a task may take without breaking a promise to another. */
  allowance(task: number): number {
    return this.promisedTo(task) + Math.max(0, this.spare);
  }

  /** What is left for all tasks together. */
  get left(): number {
    return Math.max(0, this.spare + sumOf(this.promised.values(), Number));
  }

  book(task: number, time: Interval): void {
    const length = time.to - time.from;
    const due = Math.min(length, this.promisedTo(task));
    addTo(this.promised, task, -due);
    this.spare -= length - due;
    this.free = subtract(this.free, [time]);
  }

  cancel(task: number, time: Interval): void {
    addTo(this.promised, task, time.to - time.from);
    const taken = subtract([{ from: -Infinity, to: Infinity }], [...this.free, time]);
    this.free = subtract([{ from: -Infinity, to: Infinity }], taken);
  }
}
