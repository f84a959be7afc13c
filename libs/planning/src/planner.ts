import {
  formatInstant,
  type Plan,
  type PlantState,
  type Policy,
  viewPeriod,
} from '@shiftloop/plant';
import { checkPlan } from './checker/check-plan';
import type { Decision } from './course/decision';
import { withoutUnmetPins } from './course/unmet-pins';
import type { Decider } from './optimiser/decider';
import { proposalOf } from './plan/proposal';
import { revise } from './plan/revision';
import { brokenDates, isWorthASecondTry, withTimeToSpare } from './plan/second-try';
import type { Problem } from './problem/problem';
import { problemOf } from './problem/problem-of';
import { fillWater } from './water-filling/fill-water';

export interface PlanRequest {
  /** The log position that the state was read at. */
  position: number;
  revision: number;
  /** Instead of the plant's own. */
  policy?: Policy;
}

type Decide = (posed: Problem) => Decision | Promise<Decision>;

/** State in, checked plan out. Every part of Shiftloop that plans does it through this class. */
export class Planner {
  constructor(private readonly decider: Decider) {}

  async plan(state: PlantState, request: PlanRequest): Promise<Plan> {
    const started = performance.now();
    const deadline = started + state.definition.control.timeLimitSeconds * 1000;
    const problem = problemOf(state, request.policy);
    const planWith = async (decide: Decide, fallbackReason?: string): Promise<Plan> => {
      for (let posed = problem; ;) {
        const decision = await decide(posed);
        const eased = withoutUnmetPins(posed, decision);
        if (!eased) return checkedPlan(state, posed, decision, request, fallbackReason);
        posed = eased;
      }
    };
    const solve: Decide = (posed) =>
      this.decider.decide(posed, Math.max(0, deadline - performance.now()));

    const optimise = async (): Promise<Plan> => {
      const first = await planWith(solve);
      const broken = brokenDates(problem, first);
      const hasTime = deadline - performance.now() > 2 * (performance.now() - started);
      if (!hasTime || !isWorthASecondTry(problem, broken)) return first;
      const second = await planWith((posed) => solve(withTimeToSpare(posed))).catch(() => first);
      // A bound of the narrower problem would not hold for the real one.
      return brokenDates(problem, second).length < broken.length
        ? { ...second, bound: first.bound }
        : first;
    };
    const plan =
      problem.terms.method === 'water-filling'
        ? await planWith(fillWater)
        : await optimise().catch((error: Error) =>
            planWith(fillWater, error.message.slice(0, 1000)),
          );
    return { ...plan, solveMs: Math.round((performance.now() - started) * 10) / 10 };
  }
}

function checkedPlan(
  state: PlantState,
  problem: Problem,
  decision: Decision,
  { position, revision }: PlanRequest,
  fallbackReason?: string,
): Plan {
  const { from } = problem.periods[0]!;
  const id = `${formatInstant(state.period.from).replace(/:00\.000|[-:]/g, '')}-r${revision}`;
  const { optimal, drafts, objective, bound, costs, ...outlook } = proposalOf(problem, decision);
  const { actions, changes } = revise(problem.current, drafts, from, id);
  const faults = checkPlan(state, actions, from);
  if (faults.length > 0) throw new Error(`the plan failed its check: ${faults.join('; ')}`);

  return {
    id,
    plant: state.definition.id,
    period: viewPeriod(state.period),
    revision,
    at: formatInstant(state.time),
    position,
    from: formatInstant(from),
    policy: problem.policy,
    ...(fallbackReason === undefined
      ? { status: optimal ? 'optimal' : 'feasible' }
      : { status: 'fallback', fallbackReason }),
    objective,
    bound,
    costs,
    solveMs: 0,
    actions,
    changes,
    ...outlook,
    conflicts: problem.conflicts,
  };
}
