import type { Interval, PlantDefinition } from '@shiftloop/plant';
import type { Flow } from '../batch-problem';
import type { Operation } from '../rate-operation';

/** An open order. One without an id is a material's opening backlog. */
export interface Order {
  id?: string;
  material: number;
  /** What has not been shipped yet. */
  quantity: number;
  shipped: number;
  due: number;
  priority: number;
  /** The date that the last plan gave, if nothing has happened since. */
  promised?: number;
  /** The program knows it only as load. */
  isPooled?: boolean;
}

/** Whether a book is too large to plan in detail. */
export function hasPooledOrders(orders: Order[]): boolean {
  return orders.some(({ isPooled }) => isPooled);
}

/** Something that is owed from the end of a stage on. */
export interface Claim {
  stage: number;
  quantity: number;
  priority: number;
  /** Of a unit that is a period late. */
  price: number;
  /** Of a unit that is still owed after the last stage. */
  finalPrice: number;
}

/**
 * By `time`, a material's stock less the backlog that goes before it should reach `target`.
 * What falls due in the stage itself is part of the target, and not of the backlog.
 */
export interface Deadline {
  material: number;
  stage: number;
  time: number;
  target: number;
  priority: number;
  /** Of each unit that is missing. */
  price: number;
  /** It keeps a date that was given, and is not an order's own due time. */
  isPromise: boolean;
}

/** An operation, or a batch on one machine, as work at a steady rate. Its flows are for an hour. */
export interface Step {
  id: string;
  rate: number;
  skill: number;
  people: number;
  machines: number[];
  costPerHour: number;
  inputs: Flow[];
  outputs: Flow[];
  /** As for an operation. */
  slowness: Operation['slowness'];
  lot: number;
  waitMs: number;
  setupHours: number;
  outside?: Operation['outside'];
  /** The hours of people and machine that set-ups add to each of its own. Only the tail has any. */
  overhead?: number;
  /** Of a batch. */
  batch?: { hours: number; startCost: number };
}

/** A stretch of time in which only the sums of hours count. */
export interface Bucket {
  /** People who hold the same skills. */
  crews: { skills: number[]; hours: number }[];
  /** Both leave out the shifts in which the other is missing. */
  skillHours: number[];
  machineHours: number[];
  capacityHours: number;
}

export interface TailBucket extends Bucket, Interval {
  periods: number;
  /** The periods for which its closing stock and backlog are charged. */
  weight: number;
}

/** The hours that orders too far off to be planned one by one will take of a skill or a machine. */
export interface PooledLoad {
  skill?: number;
  machine?: number;
  /** By bucket, those that fall due. */
  hours: number[];
  /** Of an hour that is a period late. */
  price: number;
}

/** The time from the horizon's end to the end of the order book. Without buckets there is none. */
export interface Tail {
  buckets: TailBucket[];
  steps: Step[];
  loads: PooledLoad[];
}

export const NO_TAIL: Tail = { buckets: [], steps: [], loads: [] };

/** What it takes to lay out the shifts after the horizon, as far as anybody asks. */
export interface Later {
  /** Only its calendar, crews and `control` are filled in. */
  plant: PlantDefinition;
  from: number;
  /** Demand that is forecast and not ordered, from now until the last order is due. */
  forecasts: { material: number; due: number; quantity: number }[];
}

/** The last of some stages that starts before a time, or the first. */
export function stageOf(stages: Interval[], time: number): number {
  let [low, high] = [0, stages.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (stages[middle]!.from < time) low = middle;
    else high = middle - 1;
  }
  return low;
}
