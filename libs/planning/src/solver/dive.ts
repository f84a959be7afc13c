import { sumOf } from '@shiftloop/plant';
import type { Session, Solution } from './session';

const TOLERANCE = 1e-6;
const MANY_BINARIES = 2000;
/** Rounding up from here moves the solution less than rounding to the nearest. */
const IN_USE = 0.1;

/**
 * Makes a relaxed solution whole by rounding up, one alternative of each family at a time, and
 * solving again. `families` holds groups of binaries that can all be 0. They are left fixed.
 * A large program first tries to round everything at once, and keeps that if it costs at most `slack`.
 */
export function dive(
  session: Session,
  families: number[][][],
  relaxed: Solution,
  deadline: number,
  slack = 0,
): Solution | undefined {
  let current = relaxed;
  const valueOf = (column: number): number => current.values[column]!;
  const isFractional = (column: number): boolean =>
    valueOf(column) > TOLERANCE && valueOf(column) < 1 - TOLERANCE;
  const attempt = (columns: number[], value: number): boolean => {
    for (const column of columns) session.fix(column, value);
    const solution = session.solveRelaxation(deadline);
    if (solution) current = solution;
    else for (const column of columns) session.release(column);
    return solution !== undefined;
  };
  // Time is kept back for the last solve, without which there is no solution at all.
  const stopAt = deadline - (deadline - performance.now()) / 4;

  const { integers } = session.program;
  if (integers.length > MANY_BINARIES) {
    for (const column of integers) session.fix(column, Number(valueOf(column) > IN_USE));
    const rounded = session.solveRelaxation(stopAt);
    if (rounded && rounded.objective <= relaxed.objective + slack) return rounded;
    for (const column of integers) session.release(column);
  }
  while (performance.now() < stopAt) {
    const choices = families.flatMap((groups) => {
      const open = groups
        .filter((group) => group.some(isFractional))
        .map((group) => ({ group, weight: sumOf(group, valueOf) }));
      return open.length === 0
        ? []
        : [
            open
              .reduce((best, other) => (other.weight > best.weight ? other : best))
              .group.filter(isFractional),
          ];
    });
    if (choices.length === 0) break;
    if (attempt(choices.flat(), 1)) continue;
    for (const columns of choices) {
      // Each period's certificate may be within reach while all of them together are not.
      const earliest = columns.slice(0, 1);
      if (!attempt(columns, 1) && !(columns.length > 1 && attempt(columns.slice(-1), 1)))
        attempt(earliest, 0);
    }
  }

  for (const column of integers) session.fix(column, Math.floor(valueOf(column) + TOLERANCE));
  return session.solveRelaxation(deadline);
}
