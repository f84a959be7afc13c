import { startOf } from '../definition/plant-definition';
import { HOUR } from '../time/instant';
import type { Outages, PlantState } from './plant-state';

/** Clock hours since the plant's start, and the failures that have ended. */
export interface OutageRecord {
  upHours: number;
  /** A failure that lasts counts up to now. */
  downHours: number;
  repairs: number;
}

export function outageRecordOf(
  { failure, failures, downtimeMs }: Outages,
  { definition, time }: Pick<PlantState, 'definition' | 'time'>,
): OutageRecord {
  const downHours = (downtimeMs + (failure ? time - failure.since : 0)) / HOUR;
  return {
    upHours: Math.max(0, (time - startOf(definition)) / HOUR - downHours),
    downHours,
    repairs: failures - (failure ? Math.max(1, failure.breakdowns.length) : 0),
  };
}
