import { Clock } from '@shiftloop/plant';

/** Time that moves only when it is told to. */
export class ManualClock extends Clock {
  constructor(public time: number) {
    super();
  }

  now(): number {
    return this.time;
  }
}
