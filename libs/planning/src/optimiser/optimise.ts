import { addTo, sumOf } from '@shiftloop/plant';
import { allocationOf, hoursOf, SAME_HOURS } from '../course/allocation';
import { besideJobs } from '../course/beside-jobs';
import { costsOf, totalOf } from '../course/costs';
import type { Decision } from '../course/decision';
import { missedDeadlines } from '../course/missed-deadlines';
import { hoursWorked, withinOvertime } from '../course/overtime';
import { besideBatches } from '../course/schedule';
import type { Booking, Problem } from '../problem/problem';
import { RELAXED } from '../problem/terminal-condition';
import { readAllocation, readKept } from '../program/columns';
import { CHANGE, tieBreakAllowance } from '../program/labour-block';
import { readSchedule } from '../program/read-schedule';
import { sameHours, solveAfter } from '../program/solve-after';
import { type SolvedHorizon, solveHorizon } from '../program/solve-horizon';
import type { Solution, Solver } from '../solver/session';
import type { Quota } from '../timetable/quota';
import { roundToSlots } from '../timetable/round-to-slots';
import { timetable } from '../timetable/timetable';

/** The share of the time in which the terminal region has to be reached. */
const STRICT_SHARE = 0.7;

const UNPRICED = 'the time ran out, so costs and outlook are those of the hours before rounding';

type Candidate = Pick<Decision, 'bookings' | 'course' | 'schedule'>;

/** The model-predictive policies. Undefined if there is no solution, or the time ran out before one. */
export function decidePredictively(solver: Solver, problem: Problem): Decision | undefined {
  const attempt = (deadline: number, posed: Problem): Decision | undefined =>
    solveHorizon({ ...solver, deadline }, posed, (solved) => dispatch(solver, posed, solved));
  const { terminal } = problem;
  if (!('materials' in terminal) || !terminal.batches) return attempt(solver.deadline, problem);

  const strict = attempt(
    solver.deadline - (1 - STRICT_SHARE) * (solver.deadline - performance.now()),
    problem,
  );
  const relaxed = strict
    ? undefined
    : attempt(solver.deadline, { ...problem, terminal: { ...terminal, batches: undefined } });
  return strict ?? (relaxed && { ...relaxed, notes: [...relaxed.notes, RELAXED] });
}

/** Turns the solver's first period into a timetable, and settles the later periods around it. */
function dispatch(solver: Solver, problem: Problem, solved: SolvedHorizon): Decision | undefined {
  const { model, solution, optimal, notes } = solved;
  const read = ({ values }: Solution): Omit<Candidate, 'bookings'> => ({
    course: model.periods.map((columns) => readAllocation(columns, values)),
    schedule: readSchedule(problem, model, values),
  });
  const planned = read(solution);
  const hasIncome = model.program.costs.some((cost) => cost < -CHANGE);
  const bound = Math.max(
    hasIncome ? -Infinity : 0,
    solution.bound -
      tieBreakAllowance(problem) -
      model.tieBreakAllowance -
      model.jobTieBreaks -
      sumOf(model.ranks, ({ excess }) => solution.values[excess]! * model.program.costs[excess]!),
  );
  const outcome = { bound: Number.isFinite(bound) ? bound : null, optimal, notes };
  if (problem.cycle) return { ...planned, ...outcome, bookings: [] };

  const [worked] = hoursWorked(problem, planned.course.slice(0, 1), planned.schedule);
  const rest = besideBatches(
    besideJobs(withinOvertime(problem, worked), planned.schedule.jobs),
    planned.schedule,
  );
  const exact: Quota = {
    allocation: planned.course[0]!,
    kept: readKept(model.periods[0]!, solution.values),
    rushes: planned.schedule.rushes.filter(({ period }) => period === 0),
  };
  const quota = problem.slotMs === 0 ? exact : roundToSlots(solver, rest, exact);
  if (!quota) return undefined;

  const { trades } = planned.schedule;
  const buysLots = trades.some(
    ({ material, period }) => period === 0 && problem.materials[material]!.purchaseMultiple,
  );
  const follow = (bookings: Booking[]): (Candidate & Pick<Decision, 'bound'>) | undefined => {
    const first = allocationOf(bookings);
    // With overtime, later periods also depend on who does the hours.
    const after =
      !problem.overtime && !buysLots && sameHours(first, exact.allocation)
        ? solution
        : solveAfter(first, trades, problem, solved, solver.deadline);
    const later = after && read(after);
    if (!later) return undefined;
    const penalties = later.schedule.penalties + missedDeadlines(rest, bookings);
    const candidate = {
      bookings,
      course: later.course.with(0, first),
      schedule: { ...later.schedule, penalties },
    };
    // The bound is for plans that keep every priority's limit. Rounding can pass one, and be cheaper for it.
    const passesLimit = model.ranks.some(
      ({ excess }) => after.values[excess]! > solution.values[excess]!,
    );
    return {
      ...candidate,
      bound:
        passesLimit && outcome.bound !== null
          ? Math.min(outcome.bound, totalOf(costsOf(problem, candidate.course, candidate.schedule)))
          : outcome.bound,
    };
  };
  const bookings = timetable(rest, quota);
  const revised = follow(bookings);
  // The actions are good, and far better than a fallback's, even if no time is left to price them.
  if (!revised && performance.now() >= solver.deadline)
    return { ...planned, bookings, bound: outcome.bound, optimal: false, notes: [UNPRICED] };
  const unchanged = mayKeepAll(problem, rest)
    ? follow(timetable(rest, keepingAll(problem)))
    : undefined;
  const chosen =
    unchanged && (!revised || costOf(problem, unchanged) <= costOf(problem, revised))
      ? unchanged
      : revised;
  return chosen && { ...outcome, ...chosen };
}

/** Whether batches, jobs and the limit on overtime leave room for all that was issued. */
function mayKeepAll({ standing, pinned, workers }: Problem, rest: Problem): boolean {
  const issued = new Map<number, number>();
  for (const booking of standing) addTo(issued, booking.worker, hoursOf(booking));
  const fits = ({ worker, machine }: Booking): boolean => {
    const left = rest.workers[worker]!.hours[0]!;
    return (
      left > 0 &&
      left >= Math.min(issued.get(worker)!, workers[worker]!.hours[0]!) - SAME_HOURS &&
      (machine === undefined || rest.machines[machine]!.hours[0]! > 0)
    );
  };
  return (
    standing.length > 0 &&
    pinned.length === 0 &&
    standing.every((booking, index) => booking === rest.standing[index] && fits(booking))
  );
}

function keepingAll({ standing }: Problem): Quota {
  return {
    allocation: allocationOf(standing),
    kept: new Map(standing.map((booking, index) => [index, hoursOf(booking)])),
  };
}

/** With a small price on effort, so that work without a use is withdrawn even if it costs nothing. */
function costOf(problem: Problem, { bookings, course, schedule }: Candidate): number {
  const standing = new Set(problem.standing);
  const effort = sumOf(
    bookings,
    (booking) => hoursOf(booking) * (standing.has(booking) ? CHANGE / 10 : CHANGE),
  );
  const later = sumOf(course.slice(1), ({ runs }) =>
    sumOf(runs, ({ hours }) => hours * (CHANGE / 5)),
  );
  return totalOf(costsOf(problem, course, schedule)) + effort + later;
}
