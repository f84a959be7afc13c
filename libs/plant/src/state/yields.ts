import { ensure } from '../collections';
import type { OperationDefinition } from '../definition/production-definition';
import { contains, type Interval } from '../time/intervals';
import type { PlantState } from './plant-state';

/** The weight that earlier reports keep at each new one. */
const KEPT = 0.98;

/** The share of good units that an event has forecast for a period, if any has. */
export function forecastYield(
  { yieldForecasts }: PlantState,
  operation: string,
  { from }: Interval,
): number | undefined {
  return yieldForecasts.get(operation)?.findLast((forecast) => contains(forecast, from))?.yield;
}

export function recordYield(
  { experience }: PlantState,
  operation: string,
  good: number,
  units: number,
): void {
  const record = ensure(experience.yields, operation, () => ({ good: 0, units: 0 }));
  record.good = record.good * KEPT + good;
  record.units = record.units * KEPT + units;
}

/** The reported share of good units, shrunk towards 1 by one hour's flawless output. */
export function meanYield(
  { experience }: PlantState,
  { id, rate = 1 }: OperationDefinition,
): number {
  const { good, units } = experience.yields.get(id) ?? { good: 0, units: 0 };
  return (good + rate) / (units + rate);
}
