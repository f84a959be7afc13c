import { type Costs, type Period, type Plan, tidy } from '@shiftloop/plant';
import { costsOf, totalOf } from '../course/costs';
import type { Decision } from '../policies/decision';
import type { Draft, Problem } from '../problem/problem';
import { draftsOf } from './drafts';
import { outlookOf } from './outlook';
import { shortfallsOf } from './shortfalls';

/** A decision in the plant's own names, not yet checked and not yet a revision of anything. */
export interface Proposal extends Pick<
  Plan,
  'objective' | 'bound' | 'costs' | 'shortfalls' | 'outlook'
> {
  optimal: boolean;
  drafts: Draft[];
}

export function proposalOf(
  problem: Problem,
  { bookings, course, bound, optimal }: Decision,
  current: Period,
): Proposal {
  const parts = Object.entries(costsOf(problem, course)) as [keyof Costs, number][];
  const costs = Object.fromEntries(parts.map(([name, cost]) => [name, tidy(cost)])) as Record<
    keyof Costs,
    number
  >;
  return {
    optimal,
    objective: tidy(totalOf(costs)),
    bound: bound === null ? null : tidy(bound),
    costs,
    drafts: draftsOf(problem, bookings),
    shortfalls: shortfallsOf(problem, course, current),
    outlook: outlookOf(problem, course),
  };
}
