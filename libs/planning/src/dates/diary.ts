import { type Interval, subtract } from '@shiftloop/plant';

/** One period of one worker or machine while work is booked: the time that is still free, in milliseconds. */
export class Diary {
  constructor(
    public free: Interval[],
    private unbooked: number,
  ) {}

  get left(): number {
    return Math.max(0, this.unbooked);
  }

  book(time: Interval): void {
    this.unbooked -= time.to - time.from;
    this.free = subtract(this.free, [time]);
  }
}
