import { type Shortfall, tidy, viewPeriod } from '@shiftloop/plant';
import type { Course } from '../course/allocation';
import type { Schedule, StockPosition } from '../course/schedule';
import { SkillLevels } from '../course/skill-levels';
import { makersOf } from '../problem/operations';
import type { Problem } from '../problem/problem';
import { type Cause, NEGLIGIBLE, Slack } from './slack';

const NO_MAKER: Cause = {
  limit: 'operation',
  reason: 'no operation makes it',
  remedy: 'have it delivered, or add an operation that makes it',
};
const TOO_DEAR: Cause = {
  limit: 'cost',
  reason: 'making more then would cost more than it saves, or does not fit the timetable',
  remedy: 'raise its backlogCost, or agree a later date',
};

/** Limits that bind together: lifting only one of them would not help. */
function together(causes: Cause[]): Cause & Pick<Shortfall, 'limits'> {
  return {
    ...causes.reduceRight((later, cause) => ({ ...later, ...cause })),
    limits: [...new Set(causes.map(({ limit }) => limit))],
    reason: causes.map(({ reason }) => reason).join(', and '),
    remedy: causes.map(({ remedy }) => remedy).join('; and '),
  };
}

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
        causes.length > 0 ? TOO_DEAR : NO_MAKER,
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
