import { dive } from './dive';
import type { Patience, Session, Solution } from './session';

/** Branch and bound from a solution, if there is one. It leaves the integer columns fixed at the best. */
export function improve(
  session: Session,
  start: Solution | undefined,
  gap: number,
  deadline: number,
  patience?: Patience,
): Solution | undefined {
  const { integers } = session.program;
  for (const column of integers) session.release(column);
  const found = session.solveIntegers(deadline, gap, start, patience);
  const best =
    start && (!found || start.objective < found.objective)
      ? { ...start, bound: found?.bound ?? -Infinity }
      : found;
  return best && settle(session, best, deadline);
}

/** Leaves the integer columns fixed at a solution. */
export function settle(session: Session, solution: Solution, deadline: number): Solution {
  for (const column of session.program.integers)
    session.fix(column, Math.round(solution.values[column]!));
  // Branch and bound takes 0.000001 for 0, and lets a batch of that share of its size through.
  return { ...(session.solveRelaxation(deadline) ?? solution), bound: solution.bound };
}

/** Any whole solution, quickly. */
export function diveAfresh(
  session: Session,
  families: number[][][],
  deadline: number,
): Solution | undefined {
  for (const column of session.program.integers) session.release(column);
  const relaxed = session.solveRelaxation(deadline);
  return relaxed && dive(session, families, relaxed, deadline);
}
