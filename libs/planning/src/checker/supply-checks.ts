import {
  catalogueOf,
  ensure,
  HOUR,
  type Interval,
  type PlantState,
  show,
  sumOf,
  unreportedWork,
} from '@shiftloop/plant';
import type { TimedWork } from './limit-checks';

/** Inputs that run out at some moment, with every run using and making goods at a steady rate. */
export function* supplyFaults(
  state: PlantState,
  work: TimedWork[],
  planFrom: number,
): Generator<string> {
  const { operations } = catalogueOf(state.definition);
  const flows = new Map<string, (Interval & { perHour: number })[]>();
  for (const { action, from, to } of work) {
    if (action.type !== 'produce') continue;
    const { rate, inputs, outputs } = operations.get(action.operation)!;
    for (const [id, share] of Object.entries(outputs))
      ensure(flows, id, () => []).push({ from, to, perHour: share * rate });
    for (const [id, share] of Object.entries(inputs))
      ensure(flows, id, () => []).push({ from, to, perHour: -share * rate });
  }

  const { stockChange } = unreportedWork(state, planFrom, 'past');
  for (const [id, own] of flows) {
    if (own.every(({ perHour }) => perHour > 0)) continue;
    const opening = Math.max(0, state.materials.get(id)!.stock + (stockChange.get(id) ?? 0));
    const stockAt = (time: number): number =>
      opening +
      sumOf(
        own,
        ({ from, to, perHour }) => (perHour * (Math.min(Math.max(time, from), to) - from)) / HOUR,
      );
    const tolerance = 1e-6 * sumOf(own, ({ perHour }) => 1 + Math.abs(perHour));
    if (own.some(({ from, to }) => Math.min(stockAt(from), stockAt(to)) < -tolerance))
      yield `the input ${show(id)} runs out`;
  }
}
