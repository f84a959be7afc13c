import { groupBy } from '@shiftloop/plant';
import type { Problem } from '../problem/problem';
import { permittedHours } from '../problem/workers';
import type { Program } from '../solver/program';
import { type Column, type PeriodColumns, total } from './columns';

export interface PeriodScope {
  program: Program;
  problem: Problem;
  period: number;
  columns: PeriodColumns;
  /** What one unit of a column stands for: an hour, or a slot. */
  hoursPerUnit: number;
}

export interface ResourceRows {
  all: number[];
  /** By worker. */
  workers: Map<number, number | undefined>;
  /** By skill. */
  seats: Map<number, number | undefined>;
  staffing: Map<number, number>;
}

/** The limits on people and machines within one period. */
export function addResourceRules(scope: PeriodScope): ResourceRows {
  const first = scope.program.rowCount;
  const rows = {
    workers: workersHaveTheirHours(scope),
    seats: trainingHasItsSeats(scope),
    staffing: runsAreStaffed(scope),
  };
  certificatesExpire(scope);
  machinesHaveTheirHours(scope);
  productionHasItsCapacity(scope);
  return {
    ...rows,
    all: Array.from({ length: scope.program.rowCount - first }, (_, offset) => first + offset),
  };
}

function workersHaveTheirHours(scope: PeriodScope): ResourceRows['workers'] {
  const { problem, period, columns } = scope;
  const byWorker = groupBy([...columns.work, ...columns.training], (share) => share.worker);
  return new Map(
    [...byWorker].map(([worker, shares]) => [
      worker,
      limit(scope, shares, problem.workers[worker]!.hours[period]!),
    ]),
  );
}

function certificatesExpire(scope: PeriodScope): void {
  const { problem, period, columns } = scope;
  const expiring = columns.work.filter(({ worker, skill }) => {
    const person = problem.workers[worker]!;
    return permittedHours(person, skill, period) < person.hours[period]!;
  });
  for (const [worker, shares] of groupBy(expiring, (share) => share.worker)) {
    const person = problem.workers[worker]!;
    // Work under all the certificates that end by some time has to fit in before that time.
    for (const skill of new Set(shares.map((share) => share.skill))) {
      const ending = shares.filter(
        (share) => person.abilities[share.skill]!.until <= person.abilities[skill]!.until,
      );
      limit(scope, ending, permittedHours(person, skill, period));
    }
  }
}

function machinesHaveTheirHours(scope: PeriodScope): void {
  for (const [machine, runs] of groupBy(scope.columns.runs, (run) => run.machine)) {
    if (machine !== undefined)
      limit(scope, runs, scope.problem.machines[machine]!.hours[scope.period]!);
  }
}

function trainingHasItsSeats(scope: PeriodScope): ResourceRows['seats'] {
  const { problem, period, columns } = scope;
  const bySkill = groupBy(columns.training, (share) => share.skill);
  return new Map(
    [...bySkill].map(([skill, shares]) => [
      skill,
      limit(scope, shares, problem.skills[skill]!.trainingHours[period]!),
    ]),
  );
}

function productionHasItsCapacity(scope: PeriodScope): void {
  limit(scope, scope.columns.runs, scope.problem.capacityHours[scope.period]!);
}

function runsAreStaffed({ program, problem, columns }: PeriodScope): ResourceRows['staffing'] {
  const work = groupBy(columns.work, ({ skill }) => skill);
  const runs = groupBy(columns.runs, ({ operation }) => problem.operations[operation]!.skill);
  const balance = (skill: number): number =>
    program.equal([...total(work.get(skill) ?? []), ...total(runs.get(skill) ?? [], -1)], 0);
  return new Map(
    [...new Set([...work.keys(), ...runs.keys()])].map((skill) => [skill, balance(skill)]),
  );
}

function limit(
  { program, hoursPerUnit }: PeriodScope,
  columns: Column[],
  hours: number,
): number | undefined {
  return program.atMost(total(columns), hours / hoursPerUnit);
}
