import { ensure, groupBy, keyOf, piecesIn, sumOf } from '@shiftloop/plant';
import type { RunShare } from '../course/allocation';
import type { Operation, Problem } from '../problem/problem';
import { countedOperations } from '../problem/releases';
import { slownessOn } from '../problem/runs';
import { leastSetUpHours, setUpMachines, setUpsBefore } from '../problem/set-ups';
import { permittedHours } from '../problem/workers';
import type { Program, Term } from '../solver/program';
import type { BatchLoad } from './batch-block';
import { type PeriodColumns, timeOf, total } from './columns';
import type { Amount } from './stock-block';

/** Set-ups and minimum runs are planned one by one in as many periods as this many binaries allow. */
const MOST_BINARIES = 60;
/** A tie-break for an hour of set-up. */
const SET_UP_HOUR = 1e-2;
/** A set-up that is longer than a period still leaves this share of it for the run, or it would never begin. */
const LEAST_RUN_SHARE = 0.1;

/** One send holds at most this many times its minimum. */
const OUTSIDE_RUNS = 1e4;

export interface SetUpBlock {
  /** By machine or operation, the binaries as alternatives of a dive. */
  setUpChoices: number[][][];
  firstSetUpColumns: number[];
  firstSetUpRows: number[];
  /** Of the periods after the first, whose own is the timetable's. */
  laterSetUpCost: Term[];
  setUpTieBreaks: number;
}

/** After these, set-ups are an overhead on each hour. */
export function exactPeriods(problem: Problem): number {
  const count =
    sumOf(setUpMachines(problem).values(), (own) => new Set(own.map(({ family }) => family)).size) +
    sumOf(problem.operations, ({ minUnits, machines }) =>
      minUnits > 0 ? machines.length || 1 : 0,
    );
  return problem.cycle
    ? 0
    : Math.max(1, Math.min(problem.periods.length, Math.floor(MOST_BINARIES / count)));
}

/** Which family each machine changes to in each period, and which it keeps for the next. It adds the hours to `loads`. */
export function addSetUpBlock(
  program: Program,
  problem: Problem,
  periods: PeriodColumns[],
  loads: BatchLoad[],
): SetUpBlock {
  const exact = exactPeriods(problem);
  const machines = [...setUpMachines(problem)].map(
    ([machine, own]) => new MachineSetUps(program, problem, machine, own),
  );
  const minimums = new Map<string, number[][]>();
  const block: SetUpBlock = {
    setUpChoices: [],
    firstSetUpColumns: [],
    firstSetUpRows: [],
    laterSetUpCost: [],
    setUpTieBreaks: 0,
  };
  periods.forEach(({ runs }, period) => {
    if (period >= exact) {
      for (const { operation, column, standing } of runs)
        if (
          standing === undefined &&
          problem.operations[operation]!.overhead.cost > 0 &&
          problem.operations[operation]!.minUnits === 0
        )
          block.laterSetUpCost.push([column, problem.operations[operation]!.overhead.cost]);
      return;
    }
    const [firstRow, firstInteger] = [program.rowCount, program.integers.length];
    const byMachine = groupBy(machines.length > 0 ? runs : [], ({ machine }) => machine);
    for (const one of machines) {
      const changes = one.addChanges(period, byMachine.get(one.machine) ?? [], loads[period]!);
      block.setUpTieBreaks += sumOf(changes, ({ tieBreak }) => tieBreak);
      if (period > 0)
        block.laterSetUpCost.push(...changes.map(({ column, cost }): Term => [column, cost]));
    }
    for (const [key, column] of addMinimums(program, problem, runs, period))
      ensure(minimums, key, () => []).push([column]);
    if (period === 0) {
      addPieceCounts(program, problem, runs);
      block.firstSetUpColumns = program.integers.slice(firstInteger);
      block.firstSetUpRows = program.rowsSince(firstRow);
    }
    if (period + 1 < exact) for (const one of machines) one.addCarryOver();
  });
  block.setUpChoices = [
    ...machines.map(({ binaries }) => binaries.map((column) => [column])),
    ...minimums.values(),
  ];
  return block;
}

interface Change {
  family: string;
  column: number;
  cost: number;
  tieBreak: number;
}

class MachineSetUps {
  readonly binaries: number[] = [];
  private readonly families: Set<string>;
  /** By family, whether the period begins with its set-up. */
  private carried = new Map<string, Amount>();
  private changes: Change[] = [];

  constructor(
    private readonly program: Program,
    private readonly problem: Problem,
    readonly machine: number,
    operations: Operation[],
  ) {
    const { setUp } = problem.machines[machine]!;
    this.families = new Set(operations.map(({ family }) => family));
    if (setUp?.hoursLeft === 0) this.carried.set(setUp.family, { terms: [], given: 1 });
  }

  /** A family runs only if the machine has its set-up already, or changes to it. */
  addChanges(period: number, runs: PeriodColumns['runs'], load: BatchLoad): Change[] {
    const { program, problem } = this;
    const machine = problem.machines[this.machine]!;
    const open = machine.hours[period]!;
    const operationOf = (run: RunShare): Operation => problem.operations[run.operation]!;
    this.changes = [];
    for (const [family, own] of groupBy(runs, (run) => operationOf(run).family)) {
      const made = [...groupBy(own.map(operationOf), ({ skill }) => skill)].flatMap(
        ([skill, [operation]]): Change[] => {
          const before = setUpsBefore(machine, this.families, operation!);
          if (before.length === 0) return [];
          const hours = Math.min(
            leastSetUpHours(machine, before, operation!),
            (1 - LEAST_RUN_SHARE) * open,
          );
          const cost =
            period === 0 && machine.setUp?.family === family && machine.setUp.hoursLeft > 0
              ? 0
              : operation!.setupCost;
          const tieBreak = SET_UP_HOUR * (hours + 0.1);
          const column = this.binary(cost + tieBreak);
          ensure(load.jobs.machines, this.machine, () => []).push([column, hours]);
          ensure(load.attendance, skill, () => ({ terms: [], hours: 0 })).terms.push([
            column,
            hours,
          ]);
          return [{ family, column, cost, tieBreak }];
        },
      );
      const { terms = [], given = 0 } = this.carried.get(family) ?? {};
      program.atMost(
        [...timeOf(own), ...total(made, -open), ...terms.map(([column]): Term => [column, -open])],
        given * open,
      );
      this.changes.push(...made);
    }
    return this.changes;
  }

  /** It keeps one set-up: one that it changed to, or the one that it had if it changed to no other. */
  addCarryOver(): void {
    const { program, changes } = this;
    const next = new Map<string, Amount>();
    for (const family of this.families) {
      const own = changes.filter((change) => change.family === family);
      const { terms = [], given = 0 } = this.carried.get(family) ?? {};
      const kept: Term = [this.binary(0), 1];
      program.atMost(
        [kept, ...total(own, -1), ...terms.map(([column]): Term => [column, -1])],
        given,
      );
      for (const other of changes.filter((change) => change.family !== family))
        program.atMost([kept, ...total([other]), ...total(own, -1)], 1);
      next.set(family, { terms: [kept], given: 0 });
    }
    program.atMost(
      [...next.values()].flatMap(({ terms }) => terms),
      1,
    );
    this.carried = next;
  }

  private binary(cost: number): number {
    const column = this.program.integerColumn(cost, 1);
    this.binaries.push(column);
    return column;
  }
}

/** A run is nothing, or its minimum as far as the period has room for that. Returns the binaries by operation and machine. */
function addMinimums(
  program: Program,
  problem: Problem,
  runs: PeriodColumns['runs'],
  period: number,
): [string, number][] {
  const { operations, machines, workers, openRuns } = problem;
  const limited = runs.filter(({ operation }) => operations[operation]!.minUnits > 0);
  return [...groupBy(limited, ({ operation, machine }) => keyOf(operation, machine))].flatMap(
    ([key, own]): [string, number][] => {
      const { operation, machine } = own[0]!;
      const definition = operations[operation]!;
      const { minUnits, rate, outside, skill, people } = definition;
      const goesOn = openRuns.some((run) => run.operation === operation && run.machine === machine);
      if (period === 0 && (goesOn || own.some(({ standing }) => standing !== undefined))) return [];
      const staffed =
        people === 0
          ? Infinity
          : workers.reduce(
              (most, worker) => Math.max(most, permittedHours(worker, skill, period)),
              0,
            );
      const room =
        Math.min(machines[machine ?? -1]?.hours[period] ?? Infinity, staffed) /
        slownessOn(definition, machine);
      const most = outside
        ? OUTSIDE_RUNS * minUnits
        : machine === undefined
          ? room * workers.length
          : machines[machine]!.hours[period]! / slownessOn(definition, machine);
      const column = program.integerColumn(0, 1);
      program.atLeast([...total(own), [column, -Math.min(minUnits / rate, room / 2)]], 0);
      program.atMost([...total(own), [column, -most]], 0);
      return [[key, column]];
    },
  );
}

/** Of long pieces, only whole ones are in time for the first period. */
function addPieceCounts(program: Program, problem: Problem, runs: PeriodColumns['runs']): void {
  const counted = countedOperations(problem);
  for (const { operation, arrives, column } of counted.size > 0 ? runs : []) {
    if (!counted.has(operation) || arrives !== undefined) continue;
    const { rate } = problem.operations[operation]!;
    const pieces = program.integerColumn(0, piecesIn(program.uppers[column]! * rate));
    program.equal(
      [
        [column, rate],
        [pieces, -1],
      ],
      0,
    );
  }
}
