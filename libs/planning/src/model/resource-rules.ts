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

/** The limits on people and machines within one period. */
export function addResourceRules(scope: PeriodScope): void {
  workersHaveTheirHours(scope);
  certificatesExpire(scope);
  machinesHaveTheirHours(scope);
  trainingHasItsSeats(scope);
  productionHasItsCapacity(scope);
  runsAreStaffed(scope);
}

function workersHaveTheirHours(scope: PeriodScope): void {
  const { problem, period, columns } = scope;
  for (const [worker, shares] of groupBy(
    [...columns.work, ...columns.training],
    (share) => share.worker,
  )) {
    limit(scope, shares, problem.workers[worker]!.hours[period]!);
  }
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

function trainingHasItsSeats(scope: PeriodScope): void {
  for (const [skill, shares] of groupBy(scope.columns.training, (share) => share.skill)) {
    limit(scope, shares, scope.problem.skills[skill]!.trainingHours[scope.period]!);
  }
}

function productionHasItsCapacity(scope: PeriodScope): void {
  limit(scope, scope.columns.runs, scope.problem.capacityHours[scope.period]!);
}

function runsAreStaffed({ program, problem, columns }: PeriodScope): void {
  const work = groupBy(columns.work, ({ skill }) => skill);
  const runs = groupBy(columns.runs, ({ operation }) => problem.operations[operation]!.skill);
  for (const skill of new Set([...work.keys(), ...runs.keys()])) {
    program.equal([...total(work.get(skill) ?? []), ...total(runs.get(skill) ?? [], -1)], 0);
  }
}

function limit({ program, hoursPerUnit }: PeriodScope, columns: Column[], hours: number): void {
  program.atMost(total(columns), hours / hoursPerUnit);
}
