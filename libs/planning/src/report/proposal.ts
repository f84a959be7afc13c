import { type Costs, type Period, type Plan, tidy } from '@shiftloop/plant';
import { costsOf, totalOf } from '../course/costs';
import type { Decision } from '../policies/decision';
import type { Draft, Problem } from '../problem/problem';
import { takenAtStart } from '../course/schedule';
import { batchDraftsOf, overfullNotes } from './batch-drafts';
import { draftsOf } from './drafts';
import { outlookOf, stockCourseOf } from './outlook';
import { shortfallsOf } from './shortfalls';
import { trainingPurposes } from './training-purposes';

/** A decision in the plant's own names, not yet checked and not yet a revision of anything. */
export interface Proposal extends Pick<
  Plan,
  'objective' | 'bound' | 'costs' | 'notes' | 'shortfalls' | 'outlook' | 'stock'
> {
  optimal: boolean;
  drafts: Draft[];
}

export function proposalOf(
  problem: Problem,
  { bookings, course, schedule, bound, optimal, notes }: Decision,
  current: Period,
): Proposal {
  const batches = batchDraftsOf(problem, schedule);
  const parts = Object.entries(costsOf(problem, course, schedule)) as [keyof Costs, number][];
  const costs = Object.fromEntries(parts.map(([name, cost]) => [name, tidy(cost)])) as Record<
    keyof Costs,
    number
  >;
  return {
    optimal,
    objective: tidy(totalOf(costs)),
    bound: bound === null ? null : tidy(bound),
    costs,
    drafts: [...batches.drafts, ...draftsOf(problem, bookings, trainingPurposes(problem, course))],
    notes: [
      ...problem.notes,
      ...notes,
      ...batches.notes,
      ...overfullNotes(problem, takenAtStart(problem, schedule, 0)),
    ],
    shortfalls: shortfallsOf(problem, course, schedule, current),
    outlook: outlookOf(problem, course, schedule),
    stock: stockCourseOf(problem, schedule),
  };
}
