import type { Interval } from '@shiftloop/plant';

export interface Job {
  id: string;
  skill: number;
  machine?: number;
  /** What is left of it. */
  hours: number;
  /** 0 if it can still be done after the horizon. */
  missCost: number;
}

/** A stretch within one shift in which a job could be done. */
export interface JobSlot extends Interval {
  job: number;
  period: number;
  /** Named only if it starts in the first period. Later, any holder of the skill will do. */
  worker?: number;
  /** The previous revision had it so. */
  issued: boolean;
  /** By period, the time that it takes from other work: in the first, whole slots. */
  taken: { period: number; time: Interval }[];
}
