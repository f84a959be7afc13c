import type { Skill } from './problem';

/** Training costs this share more for each period that it is put off, to break ties. */
const POSTPONEMENT_SURCHARGE = 0.001;

export function trainingPrice({ trainingCost }: Skill, period: number): number {
  return trainingCost * (1 + POSTPONEMENT_SURCHARGE * period);
}
