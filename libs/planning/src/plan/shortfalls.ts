import { type Shortfall, tidy, viewPeriod } from '@shiftloop/plant';
import type { Course } from '../course/allocation';
import type { Schedule, StockPosition } from '../course/schedule';
import { SkillLevels } from '../course/skill-levels';
import { together, TOO_DEAR } from '../dates/causes';
import { makersOf } from '../problem/operations';
import type { Problem } from '../problem/problem';
import { NEGLIGIBLE, Slack } from './slack';

/** Each run of periods in which a material ends short, with what was used up when it began. */
export function shortfallsOf(
  problem: Problem,
  course: Course,
  { positions }: Schedule,
): Shortfall[] {
  const batchMakers = makersOf(problem.tasks);
  const makers = makersOf(problem.operations);
  const levels = new SkillLevels(problem);
  // The model may hold goods back for its terminal conditions, but the plant will ship them.
  const missing = (at?: StockPosition): number => (at ? at.backlog - at.stock : 0);
  const isShort = (at?: StockPosition): boolean => missing(at) > NEGLIGIBLE;

  // A run that began with no limit, as by rounding, is reported again once a limit makes it grow.
  const unexplained = new Set<number>();

  return course.flatMap((allocation, period) => {
    const slack = new Slack(
      problem,
      allocation,
      levels,
      positions.map((at) => at[period]!.stock),
    );
    const found = positions.flatMap((at, material): Shortfall[] => {
      const goesOn = isShort(at[period - 1]);
      const grows = missing(at[period]) > missing(at[period - 1]) + NEGLIGIBLE;
      if (!isShort(at[period]) || (goesOn && !(grows && unexplained.has(material)))) return [];
      const recovery = at.findIndex((later, index) => index > period && !isShort(later));
      const causes = (makers.get(material) ?? []).map((maker) =>
        slack.causesFor(problem.operations[maker]!),
      );
      causes.push(
        ...(batchMakers.get(material) ?? []).map((task) => [slack.causeForBatches(task)]),
      );
      const binding = causes.find(({ length }) => length > 0) ?? [
        slack.otherCause(material, causes.length > 0),
      ];
      if (binding[0] !== TOO_DEAR) unexplained.delete(material);
      else if (goesOn) return [];
      else unexplained.add(material);
      return [
        {
          material: problem.materials[material]!.id,
          ...viewPeriod(period === 0 ? problem.current.period : problem.periods[period]!),
          quantity: tidy(missing(at[period])),
          periods: (recovery < 0 ? at.length : recovery) - period,
          ...together(binding),
        },
      ];
    });
    levels.advance(allocation);
    return found;
  });
}
