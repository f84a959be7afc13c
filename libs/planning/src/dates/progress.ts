import { HOUR, QUANTITY_TOLERANCE } from '@shiftloop/plant';
import type { Order } from '../problem/book/book';
import type { Lot } from './supply';

/** How far an order has been served. */
export interface Progress {
  order: Order;
  left: number;
  /** When all that it has taken is there. Infinity if the rest never can be. */
  ready: number;
  /** Some of what it has taken from a tight lot is there only by this time. */
  tightUntil?: number;
  /** What the first period's end keeps back from it. */
  deferred?: number;
}

/** The solver's own tolerance is wider than that for quantities. */
export function isServed({ left, order }: Progress): boolean {
  return left <= QUANTITY_TOLERANCE * (10 + order.quantity);
}

export function serve(progress: Progress, lots: Lot[]): void {
  for (const { quantity, to, isTight } of lots) {
    if (isServed(progress)) return;
    progress.left -= quantity;
    if (isTight) progress.tightUntil = Math.max(progress.tightUntil ?? 0, to);
    progress.ready = Math.max(progress.ready, to);
  }
}

/** Work is issued in whole slots, so the last one counts in full. */
export function wholeSlotsMs(hours: number, slotMs: number): number {
  return slotMs === 0 ? hours * HOUR : Math.ceil((hours * HOUR) / slotMs - 1e-4) * slotMs;
}
