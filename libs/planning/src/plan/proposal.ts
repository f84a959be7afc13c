import { type Costs, type Plan, tidy } from '@shiftloop/plant';
import { besideJobs } from '../course/beside-jobs';
import { costsOf, totalOf } from '../course/costs';
import type { Decision } from '../course/decision';
import { exposuresOf } from '../course/exposure';
import { overtimeOf } from '../course/overtime';
import { takenAtStart } from '../course/schedule';
import { datesOf } from '../dates/order-dates';
import type { Draft, Problem } from '../problem/problem';
import { batchDraftsOf, overfullNotes } from './batch-drafts';
import { draftsOf } from './drafts';
import { insuranceOf } from './insurance';
import { jobDraftsOf } from './job-drafts';
import { outlookOf, stockCourseOf } from './outlook';
import { plannedOrdersOf } from './planned-orders';
import { shortfallsOf } from './shortfalls';
import { trainingPurposes } from './training-purposes';

/** A plan that costs this share more than its bound is not called optimal. */
const FAR = 0.05;
/** Tie-breaks alone can put a bound this far below a cost near 0. */
const TRIFLE = 1;
export const ABOVE_THE_BOUND =
  'the timetable costs more than the bound, which takes hours to be divisible and to fit together';

/** A decision in the plant's own names, not yet checked and not yet a revision of anything. */
export interface Proposal extends Pick<
  Plan,
  | 'objective'
  | 'bound'
  | 'costs'
  | 'notes'
  | 'orders'
  | 'shortfalls'
  | 'insurance'
  | 'overtime'
  | 'outlook'
  | 'stock'
> {
  optimal: boolean;
  drafts: Draft[];
}

export function proposalOf(problem: Problem, decision: Decision): Proposal {
  const { timetable, course, schedule, notes } = decision;
  const { dates, served } = datesOf(problem, decision);
  const batches = batchDraftsOf(problem, schedule);
  const jobs = jobDraftsOf(problem, schedule);
  const exposures = exposuresOf(problem, course, schedule);
  const parts = Object.entries(costsOf(problem, course, schedule, exposures)) as [
    keyof Costs,
    number,
  ][];
  const costs = Object.fromEntries(parts.map(([name, cost]) => [name, tidy(cost)])) as Record<
    keyof Costs,
    number
  >;
  const objective = totalOf(costs);
  // A timetable can do a little better than the program, which keeps to the limits of each priority and to its own periods.
  const bound = decision.bound === null ? null : Math.min(decision.bound, objective);
  const isFar =
    bound !== null &&
    objective - bound > Math.max(problem.optimalityGap, FAR) * Math.abs(objective) + TRIFLE;
  return {
    optimal: decision.optimal && !isFar,
    objective: tidy(objective),
    bound: bound === null ? null : tidy(bound),
    costs,
    drafts: [
      ...batches.drafts,
      ...jobs.drafts,
      ...draftsOf(problem, timetable.bookings, trainingPurposes(problem, course), served),
    ],
    notes: [
      ...problem.notes,
      ...notes,
      ...(decision.optimal && isFar ? [ABOVE_THE_BOUND] : []),
      ...batches.notes,
      ...jobs.notes,
      ...overfullNotes(problem, takenAtStart(problem, schedule, 0)),
    ],
    orders: plannedOrdersOf(problem, dates),
    shortfalls: shortfallsOf(besideJobs(problem, schedule.jobs), course, schedule),
    insurance: insuranceOf(problem, course, schedule, exposures),
    overtime: overtimeOf(problem, course.slice(0, 1), schedule).map(({ worker, hours }) => ({
      worker: problem.workers[worker]!.id,
      hours: tidy(hours),
    })),
    outlook: outlookOf(problem, course, schedule),
    stock: stockCourseOf(problem, schedule),
  };
}
