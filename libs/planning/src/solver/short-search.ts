import { isWithin, type Session, type Solution } from './session';

const MOST_NODES = 150;
const TOLERANCE = 1e-7;

/**
 * Plain depth-first branch and bound on the warm relaxation. A batch plant's step often needs only
 * some dozen nodes, which take less time than HiGHS spends on cuts at the root.
 * The bound of the result is -Infinity if the nodes ran out.
 */
export function shortSearch(session: Session, gap: number, deadline: number): Solution | undefined {
  let best: Solution | undefined;
  let bound = Infinity;
  let nodes = 0;

  const explore = (): void => {
    if (++nodes > MOST_NODES || performance.now() > deadline) return void (bound = -Infinity);
    const node = session.solveRelaxation(deadline);
    if (!node) return;
    const isBeaten = (): boolean =>
      best !== undefined && isWithin(gap, best.objective, node.objective);
    const column = isBeaten() ? undefined : lastFractional(session.program.integers, node.values);
    if (column === undefined) {
      bound = Math.min(bound, node.objective);
      if (!isBeaten()) best = node;
      return;
    }
    for (const value of node.values[column]! > 0.3 ? [1, 0] : [0, 1]) {
      if (isBeaten()) {
        bound = Math.min(bound, node.objective);
        break;
      }
      session.fix(column, value);
      explore();
    }
    session.release(column);
  };
  explore();
  return best && { ...best, bound: performance.now() > deadline ? -Infinity : bound };
}

/** Late batches first: they are tied to the terminal condition, and settle the earlier ones. */
function lastFractional(binaries: number[], values: Float64Array): number | undefined {
  return binaries.findLast((column) => Math.min(values[column]!, 1 - values[column]!) > TOLERANCE);
}
