import { dive } from './dive';
import type { Session, Solution } from './session';

export function isWithin(gap: number, objective: number, bound: number): boolean {
  return objective - bound <= gap * Math.abs(objective) + 1e-6;
}

/** Branch and bound from a solution, if there is one. It leaves the integer columns fixed at the best. */
export function improve(
  session: Session,
  start: Solution | undefined,
  gap: number,
  deadline: number,
): Solution | undefined {
  const { integers } = session.program;
  for (const column of integers) session.release(column);
  const found = session.solveIntegers(deadline, gap, start);
  const best =
    start && (!found || start.objective < found.objective)
      ? { ...start, bound: found?.bound ?? -Infinity }
      : found;
  if (best) for (const column of integers) session.fix(column, Math.round(best.values[column]!));
  return best;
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
