import { keyOf, sumOf } from '@shiftloop/plant';
import { type Allocation, allocationOf, hoursOf } from '../course/allocation';
import { besideJobs } from '../course/beside-jobs';
import { costsOf, totalOf } from '../course/costs';
import type { Decision } from '../course/decision';
import { openingOf, type Timetable } from '../course/decision';
import { missedDeadlines } from '../course/missed-deadlines';
import { movementOfTimetable } from '../course/movement';
import { hoursWorked, withinOvertime } from '../course/overtime';
import { besideBatches } from '../course/schedule';
import type { Flow } from '../problem/batch-problem';
import { comingIn } from '../problem/materials';
import type { Booking, Problem } from '../problem/problem';
import { hasDelays } from '../problem/releases';
import { movedBy } from '../problem/runs';
import { RELAXED } from '../problem/terminal-condition';
import { readAllocation, readKept } from '../program/columns';
import { CHANGE, tieBreakAllowance } from '../program/tie-breaks';
import { readSchedule } from '../program/read-schedule';
import { sameHours, solveAfter } from '../program/solve-after';
import { type SolvedHorizon, solveHorizon } from '../program/solve-horizon';
import type { Solution, Solver } from '../solver/session';
import { withPieceSupplies, withPurchases } from '../timetable/piece-supplies';
import type { Quota } from '../timetable/quota';
import { firstQuota, hoursByOperation } from '../timetable/quota';
import { firstShift } from '../timetable/shift';
import { EFFORTS, timetable } from '../timetable/timetable';
import { withFairShares } from './fair-shares';
import { type Keeping, keepingAll, mayKeepAll, NEAR_PERIODS, withIssuedWork } from './issued-work';

/** The share of the time in which the terminal region has to be reached. */
const STRICT_SHARE = 0.7;

/** The share of the time that is left which the timetable may take. The rest is for costs, dates and the check. */
const TIMETABLE_SHARE = 0.9;
const UNPRICED =
  'the time ran out, so costs and outlook are those of the hours before their timetable';

type Planned = Pick<Decision, 'course' | 'schedule'>;
type Candidate = Planned & Pick<Decision, 'timetable'>;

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
  const read = ({ values }: Solution): Planned => ({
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
      model.setUpTieBreaks,
  );
  const outcome = { bound: Number.isFinite(bound) ? bound : null, optimal, notes };
  if (problem.cycle)
    return {
      ...planned,
      ...outcome,
      timetable: { bookings: [], setUpCost: 0, handover: openingOf(problem) },
    };

  const { allocation, lacking } = withPieceSupplies(
    problem,
    planned.course[0]!,
    problem.openRuns,
    (material) =>
      problem.materials[material]!.stock +
      movedBy(comingIn(problem.materials[material]!), problem.periods[0]!.to),
  );
  const trades = withPurchases(problem, planned.schedule.trades, lacking);
  const [worked] = hoursWorked(problem, [allocation], planned.schedule);
  const rest = besideBatches(besideJobs(withinOvertime(problem, worked), planned.schedule.jobs), {
    ...planned.schedule,
    trades,
  });
  const shift = firstShift(rest);
  const quota = quotaOf(rest, planned, {
    allocation,
    kept: readKept(model.periods[0]!, model.program, solution.values),
  });
  const isAsSolved = (first: Allocation): boolean =>
    // With overtime, later periods also depend on who does the hours.
    !problem.overtime &&
    !hasDelays(problem.operations) &&
    sameHours(first, planned.course[0]!) &&
    lacking.size === 0 &&
    !trades.some(
      ({ material, period }) => period === 0 && problem.materials[material]!.purchaseMultiple,
    );

  const follow = (table: Timetable): Candidate | undefined => {
    const first = allocationOf(problem, table.bookings);
    const after = isAsSolved(first)
      ? solution
      : solveAfter(
          first,
          movementOfTimetable(problem, table),
          trades,
          problem,
          solved,
          solver.deadline,
        );
    if (!after) return undefined;
    const { course, schedule } = read(after);
    const penalties = schedule.penalties + missedDeadlines(rest, table.bookings);
    return {
      timetable: table,
      course: course.with(0, first),
      schedule: { ...schedule, penalties, setUpCost: schedule.setUpCost + table.setUpCost },
    };
  };
  const deadline = performance.now() + TIMETABLE_SHARE * (solver.deadline - performance.now());
  const table = timetable(shift, quota, { effort: EFFORTS.full, deadline });
  const revised = follow(table);
  // The actions are good, and far better than a fallback's, even if no time is left to price them.
  if (!revised && performance.now() >= solver.deadline)
    return {
      ...planned,
      schedule: { ...planned.schedule, trades },
      timetable: table,
      bound: outcome.bound,
      optimal: false,
      notes: [UNPRICED],
    };
  const unchanged = mayKeepAll(problem, rest)
    ? follow(timetable(shift, keepingAll(problem), { effort: 0 }))
    : undefined;
  const chosen =
    unchanged && (!revised || costOf(problem, unchanged) <= costOf(problem, revised))
      ? unchanged
      : revised;
  return chosen && { ...outcome, ...chosen, course: withFairShares(problem, chosen.course) };
}

function quotaOf(problem: Problem, planned: Planned, solved: Keeping): Quota {
  const { course, schedule } = planned;
  const near = { schedule, course: course.slice(0, 1 + NEAR_PERIODS) };
  const { allocation, kept } =
    problem.terms.leavesIssuedWork && problem.standing.length > 0
      ? withIssuedWork(
          problem,
          solved,
          aheadOf(problem, near),
          (material) => schedule.positions[material]![0]!.stock,
        )
      : solved;
  const ahead = aheadOf(problem, planned);
  for (const { operation, hours } of allocation.runs.slice(solved.allocation.runs.length))
    ahead.set(operation, Math.max(0, ahead.get(operation)! - hours));
  return firstQuota(problem, allocation, kept, ahead);
}

/** By operation, the later periods' hours as far as the stores have room for them now. */
function aheadOf(
  { operations, materials }: Problem,
  { course, schedule }: Planned,
): Map<number, number> {
  const roomFor = ({ material, perHour }: Flow): number =>
    Math.max(
      0,
      materials[material]!.maxStock -
        schedule.positions[material]![0]!.stock -
        (materials[material]!.arrivals[1] ?? 0),
    ) / perHour;
  return new Map(
    [...hoursByOperation(course.slice(1))].map(([operation, hours]) => [
      operation,
      Math.min(hours, ...operations[operation]!.outputs.map(roomFor)),
    ]),
  );
}

/** With a small price on effort, so that work without a use is withdrawn even if it costs nothing. */
function costOf(
  problem: Problem,
  { timetable: { bookings }, course, schedule }: Candidate,
): number {
  const keyFor = ({ worker, operation, machine, from, to }: Booking): string =>
    keyOf(worker, operation, machine, from, to);
  const standing = new Set(problem.standing.map(keyFor));
  const effort = sumOf(bookings, (booking) =>
    booking.sent ? 0 : hoursOf(booking) * (standing.has(keyFor(booking)) ? CHANGE / 10 : CHANGE),
  );
  const later = sumOf(course.slice(1), ({ runs }) =>
    sumOf(runs, ({ hours }) => hours * (CHANGE / 5)),
  );
  return totalOf(costsOf(problem, course, schedule)) + effort + later;
}
