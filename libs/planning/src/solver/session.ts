import type { Highs, HighsCallbackMap, Model, ModelData } from 'highs';
import type { Program, Term } from './program';

export interface Solution {
  values: Float64Array;
  objective: number;
  /** No solution of the model, as it stood for this solve, is lower. */
  bound: number;
  /** The price of each row. Only a relaxation has them. */
  duals: Float64Array;
}

export function isWithin(gap: number, objective: number, bound: number): boolean {
  return objective - bound <= gap * Math.abs(objective) + 1e-6;
}

/** Whichever ends first. */
export interface Patience {
  ms: number;
  /** The times that HiGHS asks whether to go on. They do not depend on the clock, and so give the same plan each time. */
  checks: number;
}

export interface Solver {
  highs: Highs;
  /** On the clock of `performance.now()`. */
  deadline: number;
}

/** Runs `use` with a program loaded into HiGHS, and frees the WebAssembly memory afterwards. */
export function withSession<T>(solver: Solver, program: Program, use: (session: Session) => T): T {
  return solver.highs.withModel(modelData(program), (model: Model) =>
    use(new Session(solver.highs, model, program)),
  );
}

/** One program inside HiGHS. Solves after a change of bounds start from the last basis. */
export class Session {
  private hasBasis = false;
  private shifted: number[] = [];
  private readonly fixed = new Map<number, number>();
  private readonly settled = new Set<number>();
  constructor(
    private readonly highs: Highs,
    private readonly model: Model,
    readonly program: Program,
  ) {
    model.options.set({
      output_flag: false,
      // Devex pricing: on large plants up to three times as fast as the default.
      simplex_dual_edge_weight_strategy: 1,
      // On small programs these heuristics take most of the time, and a dive gives a better start.
      mip_heuristic_run_feasibility_jump: false,
      mip_heuristic_run_rens: false,
      mip_heuristic_run_rins: false,
      mip_heuristic_run_root_reduced_cost: false,
      mip_allow_restart: false,
    });
  }

  solveRelaxation(deadline: number): Solution | undefined {
    return this.solve(deadline, false);
  }

  /** With a solution in hand, it gives up once its gap has hardly narrowed for as long as its patience lasts. */
  solveIntegers(
    deadline: number,
    gap: number,
    start?: Solution,
    patience?: Patience,
  ): Solution | undefined {
    const { integers } = this.program;
    if (integers.length === 0) return this.solve(deadline, false);
    const { integer } = this.highs.constants.variableType;
    this.model.changeColsIntegrality(
      { kind: 'set', indices: integers },
      integers.map(() => integer),
    );
    this.model.options.set({ mip_rel_gap: gap });
    if (start) this.model.setSolution({ colValue: start.values });
    try {
      const { mipInterrupt } = this.highs.constants.callbackType;
      return this.solve(deadline, true, patience && { [mipInterrupt]: stallGuard(patience) });
    } finally {
      this.model.clearIntegrality();
    }
  }

  fix(column: number, value: number): void {
    this.model.changeColBounds(column, value, value);
    this.fixed.set(column, value);
  }

  keepAbove(column: number, lower: number): void {
    this.model.changeColBounds(column, lower, this.program.uppers[column]!);
  }

  /** `release` leaves it fixed. */
  fixForGood(column: number, value: number): void {
    this.fix(column, value);
    this.settled.add(column);
  }

  release(column: number): void {
    if (this.settled.has(column)) return;
    this.model.changeColBounds(column, 0, this.program.uppers[column]!);
    this.fixed.delete(column);
  }

  /** Until `reprice` is called again, the columns cost this much more than the program says. */
  reprice(changes: Term[]): void {
    const sorted = changes.toSorted(([a], [b]) => a - b);
    if (sorted.length === 0) return;
    this.model.changeColsCost(
      { kind: 'set', indices: sorted.map(([column]) => column) },
      sorted.map(([column, change]) => this.program.costs[column]! + change),
    );
  }

  /** As if constants had been added to the terms of some rows. Each call undoes the one before. */
  shiftRows(constants: [row: number, constant: number][]): void {
    const { rowLowers, rowUppers } = this.program;
    for (const [row, constant] of [...this.shifted.map((one) => [one, 0] as const), ...constants])
      this.model.changeRowBounds(row, rowLowers[row]! - constant, rowUppers[row]! - constant);
    this.shifted = constants.map(([row]) => row);
  }

  limitRow(row: number, upper: number): void {
    this.model.changeRowBounds(row, -Infinity, upper);
  }

  /**
   * Takes a row out of play by fixing its columns, those that are not yet fixed at 0, and moving its
   * bounds to their sum. Without bounds it would cost the next solve its warm start.
   */
  settleRow(row: number): void {
    const { rowStarts, termColumns, termValues } = this.program;
    let activity = 0;
    for (let term = rowStarts[row]!; term < rowStarts[row + 1]!; term++) {
      const column = termColumns[term]!;
      if (!this.fixed.has(column)) this.fix(column, 0);
      activity += termValues[term]! * this.fixed.get(column)!;
    }
    this.model.changeRowBounds(row, activity, activity);
  }

  private solve(
    deadline: number,
    withIntegers: boolean,
    callbacks?: HighsCallbackMap,
  ): Solution | undefined {
    const { modelStatus, solutionStatus } = this.highs.constants;
    if (this.program.costs.length === 0)
      return {
        values: new Float64Array(),
        objective: this.program.constant,
        bound: this.program.constant,
        duals: new Float64Array(this.program.rowCount),
      };

    let status = this.run(deadline, callbacks);
    const wasCutShort = (): boolean =>
      status === modelStatus.timeLimit || status === modelStatus.interrupted;
    const wasPresolved = withIntegers || !this.hasBasis;
    if (
      status !== modelStatus.optimal &&
      !wasCutShort() &&
      (wasPresolved || status !== modelStatus.infeasible)
    ) {
      // Presolve now and then calls a feasible model infeasible. A solve from a basis skips it.
      this.model.clearSolver();
      this.model.options.set({ presolve: 'off' });
      status = this.run(deadline, callbacks);
    }
    const proven = status === modelStatus.optimal;
    this.hasBasis = !withIntegers && (proven || this.hasBasis);
    // Without a solution HiGHS still reports values, all 0, which would read as "nobody works".
    const hasIncumbent = (): boolean =>
      this.model.info.get('primal_solution_status') === solutionStatus.feasible;
    if (!proven && !(withIntegers && wasCutShort() && hasIncumbent())) return undefined;

    const objective = this.model.getObjectiveValue();
    const bound = withIntegers ? Number(this.model.info.get('mip_dual_bound')) : objective;
    const { colValue: values, rowDual: duals } = this.model.getSolution();
    return { values, objective, bound, duals };
  }

  private run(deadline: number, callbacks?: HighsCallbackMap): number {
    // The limit applies to a clock that runs on over all solves of a model.
    this.model.zeroAllClocks();
    this.model.options.set({ time_limit: Math.max(0, deadline - performance.now()) / 1000 });
    return this.model.run(callbacks).modelStatus;
  }
}

/** A gap that has not fallen to this share of what it was has hardly narrowed. */
const PROGRESS = 0.8;

function stallGuard({ ms, checks }: Patience): HighsCallbackMap[6] {
  let mark = { gap: Infinity, time: performance.now(), checks: 0 };
  return (event): undefined => {
    const { mip_primal_bound: best = Infinity, mip_dual_bound: bound = -Infinity } = event.data;
    if (!(best - bound >= PROGRESS * mark.gap) || best === Infinity)
      mark = { gap: best - bound, time: performance.now(), checks: 0 };
    else if (performance.now() - mark.time > ms || ++mark.checks > checks) event.interrupt();
  };
}

function modelData(program: Program): ModelData {
  const size = { numCols: program.costs.length, numRows: program.rowCount };
  return {
    ...size,
    offset: program.constant,
    colCost: program.costs,
    colLower: new Float64Array(size.numCols),
    colUpper: program.uppers,
    rowLower: program.rowLowers,
    rowUpper: program.rowUppers,
    matrix: {
      ...size,
      format: 'csr',
      starts: program.rowStarts,
      indices: program.termColumns,
      values: program.termValues,
    },
  };
}
