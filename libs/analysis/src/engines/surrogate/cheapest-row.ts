import { Program, sum, type Term, withSession } from '@shiftloop/planning';
import { sumOf } from '@shiftloop/plant';
import type { Highs } from 'highs';
import { bestOf } from '../numbers';
import type { Network } from './network';

export interface Candidate {
  features: number[];
  weight: number;
}

const TIME_LIMIT_MS = 60_000;
const PATIENCE = { ms: Infinity, checks: 200 };
/** In candidates, which are in order of weight. */
const NEAR = 1.01;
const GAP = 1e-3;

/** One candidate for each cell, of at most a total weight, with the network's least value: a MILP. */
export function cheapestRow(
  network: Network,
  candidates: Candidate[][],
  mostWeight: number,
  highs: Highs,
): Candidate[] | undefined {
  const program = new Program();
  const cells = candidates.map((own) =>
    own.map((candidate) => ({
      candidate,
      column: program.integerColumn(0, 1),
      features: network.scaled(candidate.features),
    })),
  );
  for (const cell of cells) program.equal(sum(cell.map(({ column }) => column)), 1);
  program.atMost(
    cells.flat().map(({ column, candidate }) => [column, candidate.weight]),
    mostWeight,
  );
  for (const unit of network.unitsFor(cells.length)) {
    const inputs = unit.cells.flatMap(({ index, weights }) =>
      cells[index]!.map(({ column, features }): Term => [
        column,
        -sumOf(weights.entries(), ([at, weight]) => weight * features[at]!),
      ]),
    );
    program.atLeast([[program.column(1), 1], ...inputs], unit.bias);
  }
  const deadline = performance.now() + TIME_LIMIT_MS;
  const solution = withSession({ highs, deadline }, program, (session) => {
    const relaxed = session.solveRelaxation(deadline);
    if (!relaxed) return undefined;
    // On a long row the whole program takes minutes. Its best lies next to that of its relaxation.
    for (const cell of cells) {
      const place = sumOf(cell.entries(), ([at, { column }]) => at * relaxed.values[column]!);
      cell.forEach(({ column }, at) => Math.abs(at - place) > NEAR && session.fix(column, 0));
    }
    return session.solveIntegers(deadline, GAP, undefined, PATIENCE);
  });
  return (
    solution &&
    cells.map((cell) => bestOf(cell, ({ column }) => solution.values[column]!).candidate)
  );
}
