import { sumOf } from '@shiftloop/plant';
import {
  costOfMissing,
  sizeOf,
  type StockHedge,
  type TrainingHedge,
} from '../problem/hedges/hedge';
import type { Problem } from '../problem/problem';
import type { Course } from './allocation';
import type { Schedule } from './schedule';
import { SkillLevels } from './skill-levels';

/** For each hedge, the expected cost that a course leaves. */
export type Exposures = Map<StockHedge | TrainingHedge, number>;

export function exposuresOf(problem: Problem, course: Course, { positions }: Schedule): Exposures {
  const { stock, training } = problem.hedges;
  const exposures: Exposures = new Map();
  for (const hedge of stock) {
    const ends = positions[hedge.material]!;
    exposures.set(
      hedge,
      // What a tail's targets lack is part of the terminal cost.
      sumOf(hedge.targets, (one) =>
        one.period < ends.length ? costOfMissing(one, sizeOf(one) - ends[one.period]!.stock) : 0,
      ),
    );
  }
  if (training.length === 0) return exposures;

  const levels = new SkillLevels(problem);
  for (const allocation of course) {
    levels.advance(allocation);
    for (const hedge of training) {
      const target = hedge.targets.find(({ period }) => period === levels.period);
      const { threshold, gainPerHour } = problem.skills[hedge.skill]!;
      const missing = (threshold - levels.level(hedge.worker, hedge.skill)) / gainPerHour;
      const cost = target ? costOfMissing(target, missing) : 0;
      exposures.set(hedge, (exposures.get(hedge) ?? 0) + cost);
    }
  }
  return exposures;
}
