import {
  type Apprenticeship,
  calendarOf,
  DAY,
  dutyOf,
  FOREVER,
  HOUR,
  hoursIn,
  type Interval,
  isRostered,
  keyOf,
  overlap,
  type Period,
  type PlantState,
  subtract,
  UsualHours,
} from '@shiftloop/plant';
import type { Problem, Resource, Tenure, Worker } from '../problem';
import type { Later } from './book';

/** Nothing is planned, and no date is given, further ahead than this. */
export const LONGEST_REACH = 3 * 365 * DAY;

export interface LaterShift extends Interval {
  /** All of it, as one period. */
  period: Period;
  periods: number;
}

/** The shifts after the horizon, laid out only as far as they are asked for. */
export class LaterShifts {
  private readonly shifts: LaterShift[] = [];
  private readonly periods: Iterator<Period, never>;
  private readonly usual: UsualHours;

  constructor(private readonly later: Later) {
    this.periods = calendarOf(later.plant).periodsFrom(later.from);
    this.usual = new UsualHours(later.plant);
  }

  at(index: number): LaterShift | undefined {
    while (this.shifts.length <= index) {
      if ((this.shifts.at(-1)?.to ?? 0) > this.later.from + LONGEST_REACH) return undefined;
      const period = this.periods.next().value;
      const shift = { from: period.from, to: period.to, period, periods: 1 };
      for (; shift.to < period.shiftEnd; shift.periods++) shift.to = this.periods.next().value.to;
      this.shifts.push({ ...shift, period: { ...period, to: shift.to } });
    }
    return this.shifts[index];
  }

  windowsOf(resource: Resource | Worker, { from, to, period }: LaterShift): Interval[] {
    const shift = { from, to };
    return subtract(
      'pattern' in resource ? dutyOf(this.later.plant, resource.pattern, period) : [shift],
      resource.outages.filter((outage) => overlap(outage, shift)),
    );
  }

  /** Without overtime. */
  hoursOf(resource: Resource | Worker, shift: LaterShift): number {
    const isUntouched = !resource.outages.some((outage) => overlap(outage, shift));
    if (isUntouched && !('pattern' in resource)) return (shift.to - shift.from) / HOUR;
    if ('pattern' in resource && !isRostered(this.later.plant, resource.pattern, shift.period))
      return 0;
    const hours = hoursIn(this.windowsOf(resource, shift));
    return hours > 0 && 'pattern' in resource
      ? Math.min(hours, this.usual.limitIn(resource.pattern, shift.period))
      : hours;
  }
}

export function laterOf(
  { definition }: PlantState,
  from: number,
  forecasts: Later['forecasts'],
): Later {
  const plant = {
    ...definition,
    skills: [],
    workers: [],
    machines: [],
    materials: [],
    operations: [],
  };
  return { plant, from, forecasts };
}

/**
 * Who can be counted on after the horizon: today's holders for as long as their certificates last,
 * and those whom a hedge trains, from when they should be ready.
 */
export function withTenures(
  { workers, skills, terms, periods }: Pick<Problem, 'workers' | 'skills' | 'terms' | 'periods'>,
  apprenticeships: Apprenticeship[],
  periodMs: number,
): Worker[] {
  const now = periods[0]!.from;
  const learning = new Map(apprenticeships.map((one) => [keyOf(one.worker, one.skill), one]));
  const learners = new Set(apprenticeships.map(({ worker }) => worker));
  return workers.map((worker) => ({
    ...worker,
    tenures: worker.abilities.flatMap(({ certified, level, until }, skill): Tenure[] => {
      const { id, gainPerHour, retention, threshold } = skills[skill]!;
      if (until <= now) return [];
      if (!certified) {
        const course = learners.has(worker.id) && learning.get(keyOf(worker.id, id));
        return course
          ? [{ skill, from: now + (1 + course.hours / course.pace) * periodMs, to: until }]
          : [];
      }
      const isKeptUp =
        retention === 1 || (gainPerHour > 0 && ['any', 'upkeep'].includes(terms.training));
      const lapses = isKeptUp
        ? FOREVER
        : now + (periodMs * Math.log(threshold / level)) / Math.log(retention);
      return [{ skill, from: now, to: Math.min(until, lapses) }];
    }),
  }));
}

/** When the period after one of the horizon begins. */
export function nextStart(
  { periods, later }: Pick<Problem, 'periods' | 'later'>,
  period: number,
): number {
  return (periods[period + 1] ?? calendarOf(later.plant).currentOrNext(later.from)).from;
}
