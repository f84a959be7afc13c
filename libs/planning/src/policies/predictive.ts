import { addTo, keyOf, sumOf } from '@shiftloop/plant';
import { type Allocation, allocationOf, type Course, hoursOf } from '../course/allocation';
import { costsOf, totalOf } from '../course/costs';
import type { Quota } from '../dispatch/quota';
import { roundToSlots } from '../dispatch/round-to-slots';
import { timetable } from '../dispatch/timetable';
import { readAllocation, readKept } from '../model/columns';
import type { HorizonModel } from '../model/horizon-model';
import { CHANGE, tieBreakAllowance } from '../model/labour-block';
import type { Booking, Problem } from '../problem/problem';
import { diveAfresh } from '../solver/search';
import type { Session, Solver } from '../solver/session';
import type { Decision } from './decision';
import { solveHorizon } from './solve-horizon';

/** Hours by which a timetable may differ from the solver's and still be the same plan. */
const SAME_HOURS = 1e-4;

type Candidate = Pick<Decision, 'bookings' | 'course'>;

/** The model-predictive policies. Undefined if the time ran out before there was a solution. */
export function decidePredictively(solver: Solver, problem: Problem): Decision | undefined {
  return solveHorizon(solver, problem, ({ model, session, solution, optimal }) => {
    const course = model.periods.map((columns) => readAllocation(columns, solution.values));
    const exact: Quota = {
      allocation: course[0]!,
      kept: readKept(model.periods[0]!, solution.values),
    };
    const quota = problem.slotMs === 0 ? exact : roundToSlots(solver, problem, exact);
    if (!quota) return undefined;

    const follow = (bookings: Booking[]): Candidate | undefined => {
      const first = allocationOf(bookings);
      const rest = sameHours(first, exact.allocation)
        ? course.slice(1)
        : courseAfter(first, model, session, solver.deadline);
      return rest && { bookings, course: [first, ...rest] };
    };
    const revised = follow(timetable(problem, quota));
    const unchanged =
      problem.standing.length > 0 ? follow(timetable(problem, keepingAll(problem))) : undefined;
    const chosen =
      unchanged && (!revised || costOf(problem, unchanged) <= costOf(problem, revised))
        ? unchanged
        : revised;
    const bound = Math.max(0, solution.bound - tieBreakAllowance(problem));
    return chosen && { ...chosen, bound, optimal };
  });
}

function keepingAll({ standing }: Problem): Quota {
  return {
    allocation: allocationOf(standing),
    kept: new Map(standing.map((booking, index) => [index, hoursOf(booking)])),
  };
}

/** With a small price on effort, so that work without a use is withdrawn even if it costs nothing. */
function costOf(problem: Problem, { bookings, course }: Candidate): number {
  const standing = new Set(problem.standing);
  const effort = sumOf(
    bookings,
    (booking) => hoursOf(booking) * (standing.has(booking) ? CHANGE / 10 : CHANGE),
  );
  const later = sumOf(course.slice(1), ({ runs }) =>
    sumOf(runs, ({ hours }) => hours * (CHANGE / 5)),
  );
  return totalOf(costsOf(problem, course)) + effort + later;
}

/** Hours by operation and by trainee: all that later periods depend on. */
function totalsOf({ runs, training }: Allocation): Map<string, number> {
  const totals = new Map<string, number>();
  for (const { operation, hours } of runs) addTo(totals, keyOf(operation), hours);
  for (const { worker, skill, hours } of training) addTo(totals, keyOf(worker, skill), hours);
  return totals;
}

function sameHours(a: Allocation, b: Allocation): boolean {
  const differences = totalsOf(a);
  for (const [key, hours] of totalsOf(b)) addTo(differences, key, -hours);
  return [...differences.values()].every((difference) => Math.abs(difference) < SAME_HOURS);
}

/** The best later periods once the first is as given. */
function courseAfter(
  first: Allocation,
  model: HorizonModel,
  session: Session,
  deadline: number,
): Course | undefined {
  const totals = totalsOf(first);
  const fixOnce = (key: string, column: number): void => {
    session.fix(column, totals.get(key) ?? 0);
    totals.delete(key);
  };
  const { work, runs, training } = model.periods[0]!;
  for (const row of model.rows[0]!.all) session.dropRow(row);
  for (const { column } of work) session.fix(column, 0);
  for (const { operation, column } of runs) fixOnce(keyOf(operation), column);
  for (const { worker, skill, column } of training) fixOnce(keyOf(worker, skill), column);

  // With less training than planned, some later certificate is out of reach.
  const solution =
    session.solveRelaxation(deadline) ?? diveAfresh(session, model.certificates, deadline);
  const values = solution?.values;
  return values && model.periods.slice(1).map((columns) => readAllocation(columns, values));
}
