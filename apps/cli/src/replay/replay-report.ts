import type { Plan, StateView } from '@shiftloop/plant';

/** A plan without its bulky outlook and changes, which stay in the database. */
export type PlanDigest = Omit<Plan, 'outlook' | 'changes' | 'plant'>;

export interface ReplayReport {
  plant: string;
  events: { accepted: number; duplicates: number; rejected: number; anomalies: number };
  shifts: number;
  fallbacks: number;
  seconds: number;
  plans: PlanDigest[];
  /** At the end of the replay. */
  state: StateView;
}

export function digestOf({
  outlook: _outlook,
  changes: _changes,
  plant: _plant,
  ...digest
}: Plan): PlanDigest {
  return digest;
}
