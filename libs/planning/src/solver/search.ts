import type { Session, Solution } from './session';

const INTEGRALITY_TOLERANCE = 1e-7;

/**
 * Finds a solution within `gap` of the optimum, or the best one that the time allows, and leaves
 * the session's integer columns fixed at it.
 */
export function search(session: Session, gap: number, deadline: number): Solution | undefined {
  const relaxed = session.solveRelaxation(deadline);
  if (!relaxed) return undefined;
  const { integers } = session.program;
  const isClose = ({ objective }: Solution): boolean =>
    objective - relaxed.bound <= gap * Math.abs(objective);

  // Every integer is a certificate, and doing without a certificate is always feasible.
  for (const column of integers)
    session.fix(column, Math.floor(relaxed.values[column]! + INTEGRALITY_TOLERANCE));
  const rounded = session.solveRelaxation(deadline);
  if (rounded && isClose(rounded)) return { ...rounded, bound: relaxed.bound };

  for (const column of integers) session.release(column);
  const best =
    session.solveIntegers(deadline, gap, rounded) ??
    (rounded && { ...rounded, bound: -Infinity, proven: false });
  if (!best) return undefined;
  for (const column of integers) session.fix(column, Math.round(best.values[column]!));
  return { ...best, bound: Math.max(best.bound, relaxed.bound) };
}
