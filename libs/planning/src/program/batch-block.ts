import { addTo, ensure, groupBy, keyOf } from '@shiftloop/plant';
import type { BatchPlace } from '../problem/batch-problem';
import type { Problem } from '../problem/problem';
import type { Program, Term } from '../solver/program';
import { CHANGE } from './tie-breaks';

/** Far above what an hour can be worth, so that no plan walks away from a running batch. */
const UNATTENDED_HOUR = 1e4;
/** A tie-break, against batches and holds that have no use. */
const START = 1e-4;

/** What batches, jobs and set-ups ask of people and machines in one period. */
export interface BatchLoad {
  /** By machine: the binaries that would take it. */
  machines: Map<number, number[]>;
  /** By skill: hours of attendance, as terms and a constant. */
  attendance: Map<number, { terms: Term[]; hours: number }>;
  /** In the first period: the binaries that each give all of a worker's time. */
  operators: { worker: number; skill: number; column: number }[];
  /** By worker and by machine: the hours of jobs and set-ups. */
  jobs: Record<'workers' | 'machines', Map<number, Term[]>>;
}

export interface BatchBlock {
  /** By slot. */
  batches: { start: number; size: number }[];
  loads: BatchLoad[];
  penaltyColumns: number[];
  tieBreakAllowance: number;
}

/** A state-task network: which slots are used and how fully, with their operators. */
export function addBatchBlock(program: Program, problem: Problem): BatchBlock {
  const batches = problem.slots.map(({ task, min, max, startCost, hold, period }) => {
    const { unitCost, isWhole, unattended } = problem.tasks[task]!;
    // One that runs on into closed time is started early, while there is still time for mishaps.
    const start = program.integerColumn(
      startCost + START * (unattended ? (1 + period) / problem.periods.length : 1),
      1,
    );
    const size = program[isWhole && period === 0 ? 'integerColumn' : 'column'](
      hold ? 0 : unitCost,
      max,
    );
    program.atMost(
      [
        [size, 1],
        [start, -max],
      ],
      0,
    );
    if (min > 0)
      program.atLeast(
        [
          [size, 1],
          [start, -min],
        ],
        0,
      );
    return { start, size };
  });
  const block: BatchBlock = {
    batches,
    loads: problem.periods.map(() => ({
      machines: new Map(),
      attendance: new Map(),
      operators: [],
      jobs: { workers: new Map(), machines: new Map() },
    })),
    penaltyColumns: [],
    tieBreakAllowance:
      problem.slots.length === 0 ? 0 : START * problem.machines.length * problem.periods.length,
  };
  batchesTakeMachinesAndPeople(program, problem, block);
  holdsFollowTheirBatch(program, problem, block);
  operatorsAreNamed(program, problem, block);
  return block;
}

/** The periods of the horizon from `first` to `last`, which wrap around in a cycle. */
export function periodsSpanned({ periods, cycle }: Problem, first: number, last: number): number[] {
  const all = Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  return cycle
    ? all.map((period) => period % periods.length)
    : all.filter((period) => period < periods.length);
}

function batchesTakeMachinesAndPeople(
  program: Program,
  problem: Problem,
  { batches, loads, penaltyColumns }: BatchBlock,
): void {
  const needOf = (period: number, skill: number): { terms: Term[]; hours: number } =>
    ensure(loads[period]!.attendance, skill, () => ({ terms: [], hours: 0 }));
  problem.slots.forEach((slot, index) => {
    const { skill, operators } = problem.tasks[slot.task]!;
    const { start } = batches[index]!;
    for (const period of periodsSpanned(problem, slot.period, slot.last)) {
      ensure(loads[period]!.machines, slot.machine, () => []).push(start);
      if (operators > 0 && !slot.hold)
        needOf(period, skill).terms.push([start, operators * problem.openHours[period]!]);
    }
  });
  for (const { task, last } of problem.given.filter(({ needsOperators }) => needsOperators)) {
    const { skill, operators } = problem.tasks[task]!;
    for (const period of operators > 0 ? periodsSpanned(problem, 0, last) : []) {
      // A batch that is running goes on even if its operator has left, so this must not be infeasible.
      const hours = operators * problem.openHours[period]!;
      const unattended = program.column(UNATTENDED_HOUR, hours);
      penaltyColumns.push(unattended);
      needOf(period, skill).terms.push([unattended, -1]);
      needOf(period, skill).hours += hours;
    }
  }
}

function holdsFollowTheirBatch(
  program: Program,
  { slots, given }: Problem,
  { batches }: BatchBlock,
): void {
  const endOf = ({ task, machine, last }: BatchPlace): string => keyOf(task, machine, last);
  const planned = groupBy(slots.keys(), (slot) => endOf(slots[slot]!));
  const givenSizes = new Map<string, number>();
  for (const batch of given) addTo(givenSizes, endOf(batch), batch.size);

  slots.forEach((slot, index) => {
    if (!slot.hold) return;
    const before = endOf({ ...slot, last: slot.period - 1 });
    const earlier = (planned.get(before) ?? []).map((other): Term => [batches[other]!.size, -1]);
    program.atMost([[batches[index]!.size, 1], ...earlier], givenSizes.get(before) ?? 0);
  });
}

/** Later periods pool operators' hours with the other work in a skill. The first needs whole people. */
function operatorsAreNamed(program: Program, problem: Problem, block: BatchBlock): void {
  if (problem.cycle) return;
  const load = block.loads[0]!;
  const { to } = problem.periods[0]!;
  for (const [skill, { terms, hours }] of load.attendance) {
    const candidates = [...problem.workers.entries()].filter(
      ([, { abilities, staysThroughout }]) =>
        staysThroughout && abilities[skill]!.certified && abilities[skill]!.until >= to,
    );
    const own = candidates.map(([worker, { operates }], rank) => {
      // The same people stay with their batches from step to step.
      const cost = operates !== undefined ? 0 : CHANGE * (1 + rank / candidates.length);
      block.tieBreakAllowance += cost;
      return { worker, skill, column: program.integerColumn(cost, 1) };
    });
    load.operators.push(...own);
    program.equal(
      [
        ...own.map(({ column }): Term => [column, problem.openHours[0]!]),
        ...terms.map(([column, value]): Term => [column, -value]),
      ],
      hours,
    );
  }
  load.attendance.clear();
}
