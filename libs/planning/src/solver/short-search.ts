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
    const column =
      best && isWithin(gap, best.objective, node.objective)
        ? undefined
        : mostFractional(session.program.integers, node.values);
    if (column === undefined) {
      bound = Math.min(bound, node.objective);
      if (!best || !isWithin(gap, best.objective, node.objective)) best = node;
      return;
    }
    for (const value of node.values[column]! > 0.3 ? [1, 0] : [0, 1]) {
      session.fix(column, value);
      explore();
    }
    session.release(column);
  };
  explore();
  return best && { ...best, bound: performance.now() > deadline ? -Infinity : bound };
}

function mostFractional(binaries: number[], values: Float64Array): number | undefined {
  let [found, furthest] = [undefined as number | undefined, TOLERANCE];
  for (const column of binaries) {
    const distance = Math.min(values[column]!, 1 - values[column]!);
    if (distance > furthest) [found, furthest] = [column, distance];
  }
  return found;
}
