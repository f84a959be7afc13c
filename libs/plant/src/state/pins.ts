import type { Pin, PlantState } from './plant-state';

/** The pins that are not removed, and not over by `time`. */
export function pinsInForce(state: PlantState, time: number): [string, Pin][] {
  return [...state.pins].filter(([, { cancelled, to }]) => !cancelled && to > time);
}
