import { groupBy, sumOf } from '@shiftloop/plant';
import type { Problem } from '../problem/problem';
import { dive } from '../solver/dive';
import { improve, settle } from '../solver/search';
import { isWithin, type Session, type Solution, type Solver, withSession } from '../solver/session';
import { shortSearch } from '../solver/short-search';
import { buildHorizonModel, type HorizonModel } from './horizon-model';
import { type Priced, priceProspects } from './pricing';
import { solveByPriority } from './priorities';
import { Shortlist } from './shortlist';

export interface SolvedHorizon {
  model: HorizonModel;
  /** Its integer columns are fixed at the solution. */
  session: Session;
  /** Its bound holds for the whole problem, with every prospect in it. */
  solution: Solution;
  optimal: boolean;
  notes: string[];
}

/** The share of the time that the search may take. The rest is for the timetable. */
const SEARCH_SHARE = 0.8;
/** The share of the gap that prospects outside the shortlist may still promise. */
const PROMISE = 0.25;
/** Beyond this many prospects, branch and bound cannot close a gap anyway. */
const LONGEST_SHORTLIST = 400;

/** The share of the time for which branch and bound may go on without narrowing its gap. */
const PATIENCE = 0.08;
/** Set-ups make the bound weak, so there it finds better plans early or not at all. */
const SET_UP_CHECKS = 40;
const MOST_SET_UPS_TO_BRANCH = 150;
const SHORT_SEARCH_BINARIES = 100;

export const STALLED = 'the search stopped making progress before it could prove the plan optimal';
const UNSETTLED =
  'the time ran out before all priorities were settled, so costs decide among the later ones';

const GROW = Symbol('the shortlist has grown');

/**
 * Solves the relaxation over a shortlist that grows while prices speak for it, dives to a whole
 * solution, and branches only if the gap is still open. `use` runs while the model is still loaded.
 */
export function solveHorizon<T>(
  solver: Solver,
  problem: Problem,
  use: (solved: SolvedHorizon) => T,
): T | undefined {
  const started = performance.now();
  const deadline = started + (solver.deadline - started) * SEARCH_SHARE;
  const gap = problem.optimalityGap;
  const shortlist = new Shortlist(problem);
  let bound = -Infinity;

  for (;;) {
    const roundStarted = performance.now();
    const model = buildHorizonModel(problem, shortlist);
    const outcome = withSession(solver, model.program, (session) => {
      const ranked = solveByPriority(session, model, deadline);
      if (!ranked) return undefined;
      const { relaxed, isSettled } = ranked;
      const priced = priceProspects(problem, model, relaxed.duals, shortlist.leftOut);
      const promising = priced.filter(({ value }) => value < 0);
      const floor = relaxed.objective + sumOf(promising, ({ value }) => value);
      bound = Math.max(bound, floor);
      // Another round, and a dive after it, must fit into the time.
      const hasTime = (): boolean =>
        deadline - performance.now() > 3 * (performance.now() - roundStarted);
      const grow = (additions: Priced[]): typeof GROW => (
        shortlist.add(additions.map(({ prospect }) => prospect)),
        GROW
      );
      if (promising.length > 0 && !isWithin(gap * PROMISE, relaxed.objective, bound) && hasTime())
        return grow(bestOfEachSkill(promising, shortlist.size));

      let solution =
        problem.tasks.length > 0
          ? searchBatches(session, gap, deadline)
          : dive(
              session,
              model.choices,
              relaxed,
              deadline,
              gap * PROMISE * Math.abs(relaxed.objective),
            );
      // A plan either keeps to the shortlist, or pays for a prospect outside it.
      const outside = floor + Math.max(0, priced[0]?.value ?? Infinity);
      if (solution && problem.tasks.length > 0)
        bound = Math.max(bound, Math.min(solution.bound, outside));
      // Branching only to save a set-up that costs nothing is not worth the time.
      const isGood = (found: Solution): boolean =>
        isWithin(gap, found.objective - model.setUpTieBreaks, bound);
      if (!solution || !isGood(solution)) {
        const objective = solution?.objective ?? Infinity;
        const rivals = priced.filter(
          ({ value }) => !isWithin(gap, objective, floor + Math.max(0, value)),
        );
        const room = LONGEST_SHORTLIST - shortlist.size;
        if (rivals.length > 0 && rivals.length <= room && hasTime()) return grow(rivals);

        // Batches have no dive to fall back on, and a gap of 0 asks for a proof.
        const patience =
          problem.tasks.length > 0 || gap === 0
            ? undefined
            : {
                ms: (deadline - started) * PATIENCE,
                checks: model.setUpChoices.length > 0 ? SET_UP_CHECKS : Infinity,
              };
        if (!solution || gap === 0 || !isTooLarge(model))
          solution = improve(session, solution, gap, deadline, patience);
        else solution = { ...solution, bound: -Infinity };
        bound = Math.max(bound, Math.min(solution?.bound ?? -Infinity, outside));
      }
      const optimal = solution !== undefined && isGood(solution);
      const hasStalled = !optimal && performance.now() < deadline;
      return (
        solution &&
        use({
          model,
          session,
          // Branch and bound has reported bounds above a solution that was already in hand.
          solution: {
            ...solution,
            bound: Math.min(
              solution.objective,
              Math.max(floor, bound - excessCost(model, solution)),
            ),
          },
          optimal: isSettled && optimal,
          notes: [...(isSettled ? [] : [UNSETTLED]), ...(hasStalled ? [STALLED] : [])],
        })
      );
    });
    if (outcome !== GROW) return outcome;
  }
}

/** What keeps priorities in order is no cost of the plan. */
function excessCost({ ranks, program }: HorizonModel, { values }: Solution): number {
  return sumOf(ranks, ({ excess }) => values[excess]! * program.costs[excess]!);
}

function isTooLarge({ setUpChoices }: HorizonModel): boolean {
  return setUpChoices.flat().length > MOST_SET_UPS_TO_BRANCH;
}

/** Rounding finds certificates, but not batches. */
function searchBatches(session: Session, gap: number, deadline: number): Solution | undefined {
  const { integers, uppers } = session.program;
  const found =
    integers.length <= SHORT_SEARCH_BINARIES && integers.every((column) => uppers[column]! <= 1)
      ? shortSearch(session, gap, deadline)
      : undefined;
  return found && settle(session, found, deadline);
}

function bestOfEachSkill(promising: Priced[], listed: number): Priced[] {
  const bySkill = groupBy(promising, ({ prospect }) => prospect.share.skill);
  const count = Math.max(4, Math.ceil(listed / bySkill.size / 2));
  return [...bySkill.values()].flatMap((priced) => priced.slice(0, count));
}
