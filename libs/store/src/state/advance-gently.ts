import { setImmediate as breathe } from 'node:timers/promises';
import type { Fold } from '@shiftloop/plant';

const LONGEST_STRETCH_MS = 20;

/** Closes years of periods without keeping other plants waiting. `pause` runs at each break. */
export async function advanceGently(
  fold: Fold,
  time: number,
  pause?: () => Promise<void>,
): Promise<void> {
  for (let since = performance.now(); fold.state.period.to < time;) {
    fold.advanceTo(fold.state.period.to);
    if (performance.now() - since < LONGEST_STRETCH_MS) continue;
    await pause?.();
    await breathe();
    since = performance.now();
  }
  fold.advanceTo(time);
}
