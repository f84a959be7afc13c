import { addTo, type Interval, subtract } from '@shiftloop/plant';

/**
 * One period of one worker or machine while work is booked: the time still free,
 * and how much of it is promised to each task. All amounts are in milliseconds.
 */
export class Diary {
  free: Interval[];
  private readonly promised = new Map<number, number>();
  private spare: number;
  private unbooked: number;

  constructor(windows: Interval[], limit: number) {
    this.free = windows;
    this.spare = this.unbooked = limit;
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
    return Math.max(0, this.unbooked);
  }

  book(task: number, time: Interval): void {
    const length = time.to - time.from;
    const due = Math.min(length, this.promisedTo(task));
    addTo(this.promised, task, -due);
    this.spare -= length - due;
    this.unbooked -= length;
    this.free = subtract(this.free, [time]);
  }

  cancel(task: number, time: Interval): void {
    addTo(this.promised, task, time.to - time.from);
    this.unbooked += time.to - time.from;
    const taken = subtract([{ from: -Infinity, to: Infinity }], [...this.free, time]);
    this.free = subtract([{ from: -Infinity, to: Infinity }], taken);
  }
}
